package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bundled redis-cli, against Redis's own client and server where those are installed. */
class CliIT {
    private static final Path CLI = Programs.own("redis-cli");
    private static final String DATA = "set s \"a\\\"\\xf0\\n\"\nrpush l a b\nhset h f v\nsadd e 1\nzadd z 1.5 m\n";
    private static final String READS = "get s\nget none\nlrange l 0 -1\nhgetall h\nsmembers e\nzscore z m\nincr l\n"
            + "2 llen l\nget \"open\neval 'return {1,{2,{}},false}' 0\nmulti\nping\nexec\n";

    private static ServerProcess redis(String... options) throws IOException {
        ServerProcess server = new ServerProcess(Installed.program("redis-server"), options);
        run(Installed.program("redis-cli"), server, DATA, "--raw");
        return server;
    }

    private static Run run(Path program, ServerProcess server, String input, String arguments) throws IOException {
        return Run.of(program, List.of(("-p " + server.port() + " " + arguments).split(" ", -1)), input);
    }

    private static void assertAlike(ServerProcess server, String input, String... argumentLists) throws IOException {
        for (String arguments : argumentLists) {
            assertEquals(
                    run(Installed.program("redis-cli"), server, input, arguments),
                    run(CLI, server, input, arguments),
                    arguments);
        }
    }

    @Test
    void formatsAndScriptOptionsAreRedisOwn(@TempDir Path folder) throws IOException {
        Path script = Files.writeString(folder.resolve("a.lua"), "return {KEYS, ARGV}");
        try (ServerProcess server = redis()) {
            assertAlike(server, READS, "--csv", "--json", "--quoted-json", "-2 --json", "-3 --no-raw", "-3 -d , -D ;");
            assertAlike(server, "a\r\n", "-x echo", "-X t echo t", "-X t echo u");
            assertAlike(
                    server,
                    "",
                    "-r 2 -i 0.01 ping",
                    "-e incr l",
                    "--quoted-input echo \"\\x41\"",
                    "--quoted-input echo \"a",
                    "--no-raw --eval " + script + " k , a ,",
                    "--eval " + folder.resolve("none"),
                    "--nonsense",
                    "-2 -3 ping");
        }
    }

    @Test
    void reportsAreRedisOwn() throws IOException {
        try (ServerProcess server = redis("--maxmemory-policy", "allkeys-lfu", "--lfu-decay-time", "0")) {
            // Lookups finish the growth of the server's table, during which the order of SCAN changes.
            run(Installed.program("redis-cli"), server, "", "-r 20 exists s");
            assertAlike(server, "", "--bigkeys", "--memkeys", "--hotkeys", "--no-raw --scan --pattern [sl]");
            assertAlike(server, "*1\r\n$4\r\nPING\r\nECHO a", "--pipe");
            assertTrue(
                    run(CLI, server, "", "--csv --latency -i 0.05").output().matches("\\d+,\\d+,\\d+\\.\\d\\d,\\d+\n"));
            Run failed = run(CLI, server, "\u00ef\u00bb\u00bfPING\r\nINCR l\r\n", "--pipe");
            assertEquals(1, failed.exitCode());
            assertTrue(failed.output().endsWith("errors: 1, replies: 2\n"), failed.output());
        }
    }

    @Test
    void passwordsComeFromOptionsUrisAndInput() throws IOException {
        try (ServerProcess server = redis("--requirepass", "p@ss")) {
            assertAlike(
                    server,
                    "",
                    "-a wrong ping",
                    "--user default --pass p@ss --no-auth-warning ping",
                    "-u redis://default:p%40ss@127.0.0.1:" + server.port() + "/2 dbsize");
            assertEquals(new Run(0, "PONG\n"), run(CLI, server, "p@ss\r\n", "--askpass ping"));
            assertEquals(1, run(CLI, server, "", "-a p@ss -n 99 flushdb").exitCode());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"yes", "no"})
    void fetchesASnapshotAndFollowsTheStream(String diskless, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("dump.rdb"), "longer than the snapshot".repeat(100));
        try (ServerProcess server = redis("--repl-diskless-sync", diskless, "--repl-diskless-sync-delay", "0");
                RespClient client = server.connect()) {
            assertEquals(0, run(CLI, server, "", "--rdb " + file).exitCode());
            assertTrue(Run.of(Installed.program("redis-check-rdb"), file.toString())
                    .output()
                    .contains("5 keys read"));
            byte[] snapshot = Files.readAllBytes(file);
            assertEquals((byte) 0xff, snapshot[snapshot.length - 9]);
            try (Conversation replica = new Conversation(CLI + " -p " + server.port() + " --replica")) {
                replica.expect("Logging commands from master.");
                client.call("SET", "k", "v");
                replica.expect("\"SET\",\"k\",\"v\"\n");
            }
        }
    }

    @Test
    void worksWithThisServerOverTlsAndAUnixSocket(@TempDir Path folder) throws IOException {
        Path tls = Path.of("../redis-server/src/test/resources/tls").toAbsolutePath();
        String port = Integer.toString(ServerProcess.freePort());
        try (ServerProcess server = new ServerProcess(
                Programs.own("redis-server"),
                "--tls-port",
                port,
                "--tls-cert-file",
                tls + "/rsa.crt",
                "--tls-key-file",
                tls + "/rsa-pkcs1.key",
                "--tls-ca-cert-file",
                tls + "/ca.crt",
                "--unixsocket",
                folder + "/s")) {
            String secure = "-u rediss://127.0.0.1:" + port + " --cert " + tls + "/ec.crt --key " + tls + "/ec.key";
            assertEquals(new Run(0, "PONG\n"), run(CLI, server, "", secure + " --insecure ping"));
            assertEquals(
                    new Run(
                            1,
                            "Could not connect to Redis at 127.0.0.1:" + port
                                    + ": SSL_connect failed: certificate verify failed\n"),
                    run(CLI, server, "", secure + " ping"));
            for (String route : List.of(secure + " --cacert " + tls + "/ca.crt", "-s " + folder + "/s")) {
                String output = run(CLI, server, "INCR n\r\n".repeat(20_000), route + " --pipe")
                        .output();
                assertTrue(output.endsWith("errors: 0, replies: 20000\n"), output);
            }
            assertEquals(
                    new Run(0, "\u00ff\u00c3\u00a9\n"),
                    Run.of(
                            Path.of("sh"),
                            "-c",
                            CLI + " -p " + server.port() + " echo \"$(printf '\\377\\303\\251')\""));
            String deep = "eval 'local t = {1} for i = 1, 1000 do t = {t} end return t' 0\n";
            assertTrue(run(CLI, server, deep, "--json").output().matches("\\[{1000,1001}[^\\[\\]]+]{1000,1001}\n"));
        }
    }

    @Test
    void thePromptHintsSurvivesInterruptsAndRestoresTheTerminal(@TempDir Path folder) throws IOException {
        Path terminal = Installed.program("script");
        Installed.skipUnless(
                Run.of(terminal, "--version").output().contains("util-linux"), "script is not util-linux's");
        try (ServerProcess server = redis();
                RespClient client = server.connect()) {
            Path session = Files.writeString(
                    folder.resolve("session"),
                    "cd " + folder + "; export HOME=. TERM=vt100\n" + "stty -g >before; sh -c 'echo $$ >pid; exec "
                            + CLI + " -p " + server.port() + "'; stty -g >after; echo ended\n");
            try (Conversation user = new Conversation(terminal + " -qc 'sh " + session + "' /dev/null")) {
                user.expect(server.port() + "> ");
                user.say("set k v ex ", "seconds [NX|XX] [GET]");
                user.say("\025select 1\r", "[1]> ");
                user.say("multi\r", "[1](TX)> ");
                user.say("discard\rmonitor\r", "OK");
                user.expect("OK");
                user.say("\003", "[1]> ");
                user.say("subscribe c\r", "Reading messages");
                client.call("PUBLISH", "c", "news");
                user.expect("\"news\"");
                ProcessHandle.of(Long.parseLong(
                                Files.readString(folder.resolve("pid")).strip()))
                        .orElseThrow()
                        .destroy();
                user.expect("ended");
            }
            assertEquals(Files.readString(folder.resolve("before")), Files.readString(folder.resolve("after")));
            assertEquals(
                    "select 1\nmulti\ndiscard\nmonitor\nsubscribe c\n",
                    Files.readString(folder.resolve(".rediscli_history")));
        }
    }

    @Test
    void hintsFallBackOnTheBuiltInListAndStatisticsGoOn(@TempDir Path folder) throws IOException {
        Path hints = Files.writeString(folder.resolve("hints"), """
                "zadd k ch " "[NX|XX] [GT|LT] [INCR] score member [score member ...]"
                "hset k a b c " "value [field value ...]"
                "lpop k many " ""
                """);
        try (ServerProcess server = redis();
                RespClient client = server.connect()) {
            assertEquals(new Run(0, "SUCCESS: 3/3 passed\n"), run(CLI, server, "", "--test_hint_file " + hints));
            client.call("ACL", "SETUSER", "default", "-command|docs");
            assertEquals(new Run(0, "SUCCESS: 3/3 passed\n"), run(CLI, server, "", "--test_hint_file " + hints));

            try (Conversation watcher = new Conversation(CLI + " -p " + server.port() + " --stat -i 0.05")) {
                watcher.expect("connections          \n5          ");
                client.call("CLIENT", "KILL", "TYPE", "normal");
                client.call("DEL", "s");
                watcher.expect("Reconnecting... 1");
                watcher.expect("4          ");
            }
        }
    }

    @Test
    void helpWithoutAServerIsThatOfThisServer(@TempDir Path folder) throws IOException {
        try (ServerProcess server = new ServerProcess(Programs.own("redis-server"))) {
            for (String topic : List.of("@string", "@sorted-set", "@stream", "@geo", "@generic", "@server", "client")) {
                Run documented = run(CLI, server, "", "help " + topic);
                assertTrue(documented.output().contains("summary"), topic);
                assertEquals(documented, Run.of(CLI, "-s", folder + "/none", "help", topic));
            }
        }
    }

    @Test
    void aLoginByHelloOutlastsALostConnection() throws IOException {
        Path terminal = Installed.program("script");
        Installed.skipUnless(
                Run.of(terminal, "--version").output().contains("util-linux"), "script is not util-linux's");
        try (ServerProcess server = redis("--user", "ann", "on", ">pw", "+@all");
                RespClient client = server.connect();
                Conversation user = new Conversation(
                        "env TERM=dumb " + terminal + " -qc '" + CLI + " -p " + server.port() + "' /dev/null")) {
            user.say("hello 2 setname auth auth ann pw\n", "standalone");
            client.call("CLIENT", "KILL", "USER", "ann");
            user.say("ping\n", "Error: ");
            user.say("acl whoami\n", "\"ann\"");
        }
    }

    @Test
    void measuresLatencyAndHitRates(@TempDir Path folder) throws IOException {
        String stalls =
                Run.of(CLI, "-s", folder + "/none", "--intrinsic-latency", "1").output();
        assertTrue(
                stalls.matches("(Max latency so far: \\d+ microseconds.\n)*\n\\d+ total runs .*\nWorst run .*\n"),
                stalls);
        try (ServerProcess server = new ServerProcess(Programs.own("redis-server"));
                RespClient client = server.connect()) {
            String cli = CLI + " -p " + server.port();
            try (Conversation watcher = new Conversation(cli + " --latency-dist -i 0.001")) {
                watcher.expect("more ms\n");
                watcher.expect("100%");
            }
            try (Conversation trial = new Conversation(cli + " --lru-test 1")) {
                trial.expect("(100.00%) | Misses: 0 (0.00%)\n");
            }
            client.call("CONFIG", "SET", "maxmemory", "1");
            Run refused = run(CLI, server, "", "--lru-test 1000");
            assertTrue(refused.exitCode() == 1 && refused.output().startsWith("Error: OOM"), refused.output());
        }
    }
}
