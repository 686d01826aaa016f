package io.aeredis.server.network;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EarlyWriteTest {
    @ParameterizedTest
    @CsvSource({"70000, no, 1", "100, no, 0", "70000, yes, 0"})
    void longRepliesLeaveWithinTheTurnUnlessTheyWaitForTheLog(
            int length, String appendOnly, int writesBetweenClients, @TempDir Path folder) {
        try (TestServer server = new TestServer("dir", folder.toString(), "appendonly", appendOnly)) {
            server.stopRecordingEffects();
            String value = "x".repeat(length);
            TestClient first = server.connect().expect("SET key " + value, "+OK");
            TestClient second = server.connect().expect("PING", "+PONG");
            // The loop is held meanwhile, so that both are served in one turn.
            server.inside(context -> {
                List.of(first, second).forEach(client -> client.sendRaw("GET key\r\nINFO stats\r\n"));
                return null;
            });
            assertEquals(value, first.read());
            assertEquals(value, second.read());
            assertEquals(writesBetweenClients, Math.abs(writesIn(first.read()) - writesIn(second.read())));
        }
    }

    private static int writesIn(String info) {
        return Integer.parseInt(info.replaceAll("(?s).*total_writes_processed:(\\d+).*", "$1"));
    }
}
