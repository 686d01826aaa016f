package io.aeredis.server;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** Gives each test a server and a client, and checks afterwards that no byte leaked and no handler broke. */
public abstract class CommandTestBase {
    protected static final String WRONG_TYPE = "-WRONGTYPE Operation against a key holding the wrong kind of value";
    protected static final String SYNTAX_ERROR = "-ERR syntax error";
    protected static final String NOT_AN_INTEGER = "-ERR value is not an integer or out of range";

    protected final TestServer server = new TestServer();
    protected final TestClient client = server.connect();

    /** Opens another connection, sends a command on it, and returns once that has blocked. */
    protected TestClient blockedOn(String command) {
        String expected = Integer.toString(Integer.parseInt(client.info("blocked_clients")) + 1);
        TestClient blocked = server.connect();
        blocked.send(command);
        TestServer.await(() -> client.info("blocked_clients").equals(expected));
        return blocked;
    }

    /** Runs a command and checks what it propagates. */
    protected void expectEffects(String command, String... effects) {
        server.takeEffects();
        client.call(command);
        assertEquals(List.of(effects), server.takeEffects(), command);
    }

    @AfterEach
    void leavesNothingBehind() {
        try (server) {
            server.inside(context -> context.keyspace().flush(context.keyspace().databases(), false));
            TestServer.await(() -> server.inside(
                    context -> context.keyspace().storage().reclaimer().pendingCount() == 0));
            assertEquals(
                    0L,
                    server.<Long>inside(context -> context.keyspace().storage().usedBytes()),
                    "leaked bytes");
            assertEquals(
                    List.of(),
                    server.log().stream()
                            .filter(line -> line.contains("Internal error"))
                            .toList());
        }
    }
}
