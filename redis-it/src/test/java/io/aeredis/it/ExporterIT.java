package io.aeredis.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExporterIT {
    private static String scrape(int port) throws IOException {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (true) {
            try (InputStream page = URI.create("http://127.0.0.1:" + port + "/metrics")
                    .toURL()
                    .openConnection(Proxy.NO_PROXY)
                    .getInputStream()) {
                return new String(page.readAllBytes(), UTF_8);
            } catch (ConnectException notYet) {
                assertTrue(System.nanoTime() < deadline, "the exporter did not start");
                LockSupport.parkNanos(20_000_000);
            }
        }
    }

    @Test
    void thePrometheusExporterScrapesWithoutAnError(@TempDir Path folder) throws IOException {
        Path program = Installed.program("prometheus-redis-exporter");
        Path log = folder.resolve("log");
        try (ServerProcess server = new ServerProcess(
                        Programs.own("redis-server"),
                        "--enable-debug-command",
                        "yes",
                        "--latency-monitor-threshold",
                        "5");
                RespClient client = server.connect()) {
            for (String command : List.of("SET k v EX 1000", "INCR k", "DEBUG SLEEP 0.02")) {
                client.call(command.split(" ", -1));
            }
            int port = ServerProcess.freePort();
            Process exporter = new ProcessBuilder(
                            program.toString(),
                            "-web.listen-address=127.0.0.1:" + port,
                            "-redis.addr=redis://127.0.0.1:" + server.port(),
                            "-check-keys=k",
                            "-export-client-list")
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                String metrics = scrape(port);
                for (String start : List.of(
                        "up 1",
                        "exporter_last_scrape_error{err=\"\"} 0",
                        "db_keys_expiring{db=\"db0\"} 1",
                        "commands_total{cmd=\"set\"} 1",
                        "errors_total{err=\"ERR\"} 1",
                        "latency_percentiles_usec{cmd=\"set\",quantile=\"99.9\"}",
                        "latency_spike_last{event_name=\"command\"}",
                        "last_slow_execution_duration_seconds",
                        "slowlog_length",
                        "config_maxclients",
                        "connected_clients_details{",
                        "key_size{db=\"db0\",key=\"k\"} 1")) {
                    assertTrue(metrics.contains("\nredis_" + start), start + " in " + metrics);
                }
                assertFalse(Files.readString(log).contains("level=error"), Files.readString(log));
            } finally {
                exporter.destroyForcibly().onExit().join();
            }
        }
    }
}
