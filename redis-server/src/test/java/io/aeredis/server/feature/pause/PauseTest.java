package io.aeredis.server.feature.pause;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.spi.Pauses;
import java.util.List;
import org.junit.jupiter.api.Test;

class PauseTest extends CommandTestBase {
    @Test
    void writesWaitInOrderWhileReadsGoOn() {
        client.run("CLIENT PAUSE 60000 WRITE", "CLIENT PAUSE 1 WRITE");
        TestClient first = blockedOn("RPUSH l a");
        TestClient second = blockedOn("RPUSH l b");
        TestClient publisher = blockedOn("PUBLISH c m");
        client.run("MULTI", "LLEN l").expect("EXEC", "[:0]").run("CLIENT UNPAUSE");
        assertEquals(List.of(":1", ":2", ":0"), List.of(first.read(), second.read(), publisher.read()));
    }

    @Test
    void aPauseOfEverythingEndsByItself() {
        long startNanos = System.nanoTime();
        client.run("CLIENT PAUSE 100").expect("PING", "+PONG");
        assertTrue(System.nanoTime() - startNanos >= 99_000_000);
    }

    @Test
    void expiredKeysAreHiddenButStay() {
        client.run("SET k v PX 10", "CLIENT PAUSE 60000 WRITE");
        server.advanceMillis(20);
        expectEffects("GET k");
        client.expect("GET k", "nil").expect("DBSIZE", ":1").run("RANDOMKEY", "CLIENT UNPAUSE");
        client.expect("GET k", "nil").expect("DBSIZE", ":0");
    }

    @Test
    void theTransactionThatPausesStillReplacesAnExpiredKey() {
        client.run("DEBUG SET-ACTIVE-EXPIRE 0", "SET k v PX 10");
        server.advanceMillis(20);
        client.run("MULTI", "CLIENT PAUSE 60000 WRITE", "RPUSH k a")
                .expect("EXEC", "[+OK, :1]")
                .expect("DBSIZE", ":1");
    }

    @Test
    void theWriteOfAClientThatGaveUpIsDropped() {
        client.run("CLIENT PAUSE 60000 WRITE");
        blockedOn("SET k v").close();
        TestServer.await(() -> client.info("blocked_clients").equals("0"));
        client.run("CLIENT UNPAUSE").expect("GET k", "nil");
    }

    @Test
    void unpauseLeavesOtherPurposesAlone() {
        Pauses pauses = server.inside(context -> context.services().get(Pauses.class));
        server.inside(context -> {
            pauses.pause(Pauses.Purpose.FAILOVER, Pauses.Scope.WRITES, Pauses.UNTIL_RESUMED);
            return pauses;
        });
        client.run("CLIENT PAUSE 60000 WRITE");
        TestClient writer = blockedOn("SET k v");
        client.run("CLIENT UNPAUSE").expect("GET k", "nil");
        server.inside(context -> {
            pauses.resume(Pauses.Purpose.FAILOVER);
            return pauses;
        });
        assertEquals("+OK", writer.read());
    }
}
