package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Debian's clients against bin/redis-server, and the bundled client beside Debian's. */
class RealClientsIT {
    private static final String SCRIPT = """
            FLUSHALL
            SET k "a b\\x00\\xff\\n"
            GET k
            GET missing
            INCR k
            INCR n

            MGET k missing n n n n n n n n n
            KEYS nothing
            SADD s 1 2
            SSCAN s 0
            SMEMBERS s
            HSET h f v g w
            HGETALL h
            HGETALL missing
            SET "unclosed
            MULTI
            PING
            EXEC
            """;

    private ServerProcess server;
    private String port;

    @BeforeEach
    void start() throws IOException {
        server = new ServerProcess(Programs.own("redis-server"));
        port = Integer.toString(server.port());
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    @ParameterizedTest
    @CsvSource({"--raw, -2", "--no-raw, -2", "--raw, -3", "--no-raw, -3"})
    void theBundledClientPrintsAsRedissDoes(String format, String protocol) throws IOException {
        List<String> arguments = List.of("-p", port, "-n", "3", format, protocol);
        Run expected = Run.of(Installed.program("redis-cli"), arguments, SCRIPT);
        assertTrue(expected.output().contains("PONG"), expected.output());
        assertEquals(expected, Run.of(Programs.own("redis-cli"), arguments, SCRIPT));
    }

    @Test
    void theBundledClientRunsOneCommandOrSaysWhyNot() throws IOException {
        Path cli = Programs.own("redis-cli");
        assertEquals(new Run(0, "two words\n"), Run.of(cli, "-p", port, "echo", "two words"));
        assertEquals(new Run(0, "PONG\nx\n"), Run.of(cli, List.of("-p", port), "\u00ef\u00bb\u00bfping\r\necho x"));
        server.process().destroyForcibly().onExit().join();
        assertEquals(
                new Run(1, "Could not connect to Redis at 127.0.0.1:" + port + ": Connection refused\n"),
                Run.of(cli, "-p", port, "ping"));
    }

    @Test
    void redisBenchmarkRunsItsWholeSuite() throws IOException {
        Run run = Run.of(
                Installed.program("redis-benchmark"), "-p", port, "-n", "2000", "-r", "1000", "-P", "4", "--csv");
        assertEquals(0, run.exitCode(), run.output());
        assertTrue(
                run.output().lines().count() > 20 && run.output().lines().allMatch(line -> line.startsWith("\"")),
                run.output());
    }

    @Test
    void pythonsClientWorks() throws IOException {
        Path python = Path.of("/usr/bin/python3");
        Installed.skipUnless(
                Files.exists(python) && Run.of(python, "-c", "import redis").exitCode() == 0,
                "python3-redis is not installed");
        Run run = Run.of(python, List.of("-", port), """
                import redis, sys
                r = redis.Redis(host="127.0.0.1", port=int(sys.argv[1]), db=2, client_name="py")
                print(r.pipeline().set("k", b"\\xff", ex=100).get("k").incrbyfloat("n", 0.1).execute())
                print(sorted(r.scan_iter()), r.info()["db2"]["expires"], r.client_list()[-1]["name"])
                print(r.config_get("databases"), r.command()["mset"]["step_count"])
                """);
        assertEquals(new Run(0, "[True, b'\\xff', 0.1]\n[b'k', b'n'] 1 py\n{'databases': '16'} 2\n"), run);
    }
}
