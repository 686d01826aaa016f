package io.aeredis.server.feature.latency;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LatencyTest extends CommandTestBase {
    private void report(long millis) {
        server.inside(context -> {
            context.info().latency().report("stall", millis * 1_000_000);
            return null;
        });
    }

    @Test
    void eachSecondKeepsItsWorstSpike() {
        report(90_000);
        client.expect("LATENCY LATEST", "[]").run("CONFIG SET latency-monitor-threshold 50000");
        report(80_000);
        report(60_000);
        server.advanceMillis(1000);
        report(49_999);
        report(50_000);
        client.expect("LATENCY HISTORY stall", "[[:1700000000, :80000], [:1700000001, :50000]]")
                .expect("LATENCY LATEST", "[[stall, :1700000001, :50000, :80000]]");
        assertTrue(client.call("LATENCY GRAPH stall").endsWith("-\n# \n# \n##\n##\n  \n10\nss\n"));
        assertTrue(client.call("LATENCY DOCTOR").startsWith("stall: 2 latency spikes (average 65000 ms)"));
        client.expect("LATENCY RESET stall other", ":1")
                .expect("LATENCY GRAPH stall", "-ERR No samples available for event 'stall'");
    }

    @Test
    void commandsAndTheLogReportTheirTime(@TempDir Path folder) {
        try (TestServer logged =
                new TestServer("dir", folder.toString(), "appendonly", "yes", "latency-monitor-threshold", "5")) {
            TestClient writer = logged.connect();
            writer.run("DEBUG SLEEP 0.02", "DEBUG AOF-FLUSH-SLEEP 20000", "SET k v");
            String latest = writer.call("LATENCY LATEST");
            assertTrue(latest.contains("[aof-write, ") && latest.contains("[command, "), latest);
        }
    }

    @Test
    void histogramsCountWhileTrackingIsOn() {
        client.run("DEBUG SLEEP 0.02", "CONFIG SET latency-tracking-info-percentiles 99.90");
        assertTrue(client.info("latency_percentiles_usec_debug").matches("p99\\.9=\\d{5,}\\.\\d{3}"));
        client.run("CONFIG SET latency-tracking no", "DEBUG SLEEP 0", "SET k v");
        assertTrue(client.call("LATENCY HISTOGRAM debug set")
                .matches("\\[debug, \\[calls, :1, histogram_usec, \\[:\\d{5,}, :1]]]"));
    }
}
