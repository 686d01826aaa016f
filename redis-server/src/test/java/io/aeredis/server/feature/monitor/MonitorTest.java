package io.aeredis.server.feature.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import org.junit.jupiter.api.Test;

class MonitorTest extends CommandTestBase {
    private final TestClient monitor = server.connect().expect("MONITOR", "+OK");

    private void expectLines(String... lines) {
        for (String line : lines) {
            assertEquals("+1700000000.000000 " + line, monitor.read().replaceFirst("127.0.0.1:\\d+", "client"));
        }
    }

    @Test
    void scriptsComeBeforeTheirCommandsAndExecAfter() {
        client.run("MULTI", "EVAL \"redis.call('incr','n')\" 0", "CONFIG GET hz", "EXEC");
        client.call("AUTH hunter2");
        client.run("SELECT 3");
        expectLines(
                "[0 client] \"MULTI\"",
                "[0 client] \"EVAL\" \"redis.call('incr','n')\" \"0\"",
                "[0 lua] \"incr\" \"n\"",
                "[0 client] \"EXEC\"",
                "[0 client] \"AUTH\" \"(redacted)\"",
                "[3 client] \"SELECT\" \"3\"");
    }

    @Test
    void aBlockedCommandShowsOnceAndNoArgumentForgesALine() {
        TestClient blocked = server.connect();
        blocked.send("BLPOP l 0");
        expectLines("[0 client] \"BLPOP\" \"l\" \"0\"");
        client.sendRaw("RPUSH l \"\\r\\n+\"\r\nPING\r\n");
        expectLines("[0 client] \"RPUSH\" \"l\" \"\\r\\n+\"", "[0 client] \"PING\"");
    }

    @Test
    void aMonitorKeepsOffTheDataUntilReset() {
        monitor.expect("GET k", "-ERR Replica can't interact with the keyspace").expect("RESET", "+RESET");
        client.run("SET k v");
        monitor.expect("GET k", "v");
    }
}
