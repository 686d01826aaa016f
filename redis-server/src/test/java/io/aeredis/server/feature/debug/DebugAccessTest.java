package io.aeredis.server.feature.debug;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;
import org.junit.jupiter.api.Test;

class DebugAccessTest {
    @Test
    void theSettingGuardsDebugAndNoOtherCommand() {
        try (TestServer server = new TestServer(DebugAccessTest::addLookalike, "enable-debug-command", "no")) {
            TestClient client = server.connect();
            for (String request : List.of("DEBUG SLEEP 0", "DEBUG HELP", "DEBUG NOTHING")) {
                assertTrue(client.call(request).startsWith("-ERR DEBUG command not allowed."), request);
            }
            client.expect("DEBUGGER.PING", "+OK");
        }
    }

    private static void addLookalike(FeatureContext context) {
        context.commands("module")
                .add("debugger.ping", 1, "")
                .summary("Answers OK.")
                .runs(call -> call.reply().ok());
    }
}
