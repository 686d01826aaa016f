package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class SecurityIT {
    private static final Path FILES =
            Path.of("../redis-server/src/test/resources/tls").toAbsolutePath();

    private static String file(String name) {
        return FILES.resolve(name).toString();
    }

    private static Run cli(String port, String input, String... arguments) throws IOException {
        List<String> all = new ArrayList<>(List.of("--tls", "--cacert", file("ca.crt"), "-p", port));
        Collections.addAll(all, arguments);
        Collections.addAll(all, "--cert", file("ec.crt"), "--key", file("ec.key"));
        return Run.of(Installed.program("redis-cli"), all, input);
    }

    @Test
    void redisCliWorksOverMutualTls() throws IOException {
        Path program = Installed.program("redis-cli");
        String port = Integer.toString(ServerProcess.freePort());
        try (ServerProcess server = new ServerProcess(
                Programs.own("redis-server"),
                "--tls-port",
                port,
                "--tls-cert-file",
                file("rsa.crt"),
                "--tls-key-file",
                file("rsa-pkcs1.key"),
                "--tls-ca-cert-file",
                file("ca.crt"))) {
            String value = "0123456789".repeat(300_000);
            assertEquals(new Run(0, "OK\n" + value + "\n"), cli(port, "SET k " + value + "\nGET k\n"));
            String piped = cli(port, "INCR n\r\n".repeat(50_000), "--pipe").output();
            assertTrue(piped.contains("errors: 0, replies: 50000"), piped);
            Run anonymous = Run.of(program, "--tls", "--cacert", file("ca.crt"), "-p", port, "PING");
            assertNotEquals(0, anonymous.exitCode(), anonymous.output());
            assertTrue(server.log().contains("Ready to accept connections tls"));
        }
    }

    @Test
    void ioThreadsCarryTls() throws IOException {
        Path benchmark = Installed.program("redis-benchmark");
        String port = Integer.toString(ServerProcess.freePort());
        List<String> settings =
                new ArrayList<>(List.of("--tls-cert-file", file("ec.crt"), "--tls-key-file", file("ec.key")));
        Collections.addAll(
                settings,
                ("--tls-auth-clients no --io-threads 3 --io-threads-do-reads yes --tls-port " + port).split(" "));
        try (ServerProcess server = new ServerProcess(Programs.own("redis-server"), settings.toArray(String[]::new))) {
            String load = "--tls --insecure -q -c 8 -P 4 -n 640 -d 40000 -t set,get -p " + port;
            Run run = Run.of(benchmark, load.split(" "));
            assertEquals(0, run.exitCode(), run.output());
            String info = cli(port, "INFO all\n").output();
            assertTrue(info.contains("cmdstat_get:calls="), info);
            assertFalse(
                    info.contains("io_threaded_reads_processed:0") || info.contains("io_threaded_writes_processed:0"),
                    info);
            assertFalse(server.log().contains("Internal error"), server.log());
        }
    }
}
