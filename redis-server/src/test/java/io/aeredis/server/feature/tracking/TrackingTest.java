package io.aeredis.server.feature.tracking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrackingTest extends CommandTestBase {
    private final TestClient caching = server.connect().run("HELLO 3");

    @Test
    void aReadKeyIsInvalidatedOnce() {
        caching.run("CLIENT TRACKING on", "MGET a b");
        client.run("SET a 1", "SET a 2", "SET unread 1", "FLUSHALL");
        assertEquals(List.of(">[invalidate, [a]]", ">[invalidate, nil]"), List.of(caching.read(), caching.read()));
    }

    @Test
    void optInCoversOneCommandOrTransaction() {
        caching.run(
                "CLIENT TRACKING on OPTIN", "GET a", "CLIENT CACHING yes", "MULTI", "GET b", "GET c", "EXEC", "GET d");
        client.run("MSET a 1 b 1 c 1 d 1");
        assertEquals(List.of(">[invalidate, [b]]", ">[invalidate, [c]]"), List.of(caching.read(), caching.read()));
        caching.expect("PING", "+PONG");
    }

    @Test
    void broadcastsAreBatchedAndLeaveOutOwnChanges() {
        caching.run("CLIENT TRACKING on BCAST PREFIX p: NOLOOP", "SET p:own 1");
        client.run("MSET p:2 1 q:1 1 p:1 1");
        assertEquals(">[invalidate, [p:1, p:2]]", caching.read());
        assertTrue(caching.call("CLIENT TRACKING on BCAST PREFIX p:x")
                .startsWith("-ERR Prefix 'p:x' overlaps with an existing prefix 'p:'."));
    }

    @Test
    void aRedirectReachesAResp2SubscriberUntilItGoes() {
        TestClient listener = server.connect();
        String id = listener.call("CLIENT ID").substring(1);
        listener.run("SUBSCRIBE __redis__:invalidate");
        caching.run("CLIENT TRACKING on REDIRECT " + id, "MGET a b");
        client.run("SET a 1");
        assertEquals("[message, __redis__:invalidate, [a]]", listener.read());
        client.run("CLIENT KILL ID " + id, "SET b 1");
        assertEquals(">[tracking-redir-broken, :" + id + "]", caching.read());
    }

    @Test
    void theTableIsBounded() {
        client.run("CONFIG SET tracking-table-max-keys 2");
        caching.run("CLIENT TRACKING on", "MGET a b c");
        assertEquals(">[invalidate, [a]]", caching.read());
        assertEquals("2", client.info("tracking_total_keys"));
    }
}
