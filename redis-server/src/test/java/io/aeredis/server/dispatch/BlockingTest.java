package io.aeredis.server.dispatch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockingTest extends CommandTestBase {
    @ParameterizedTest
    @CsvSource({
        "BLPOP k 0, RPUSH k a, LLEN k",
        "BLMOVE k other LEFT LEFT 0, RPUSH k a, LLEN k",
        "BZPOPMIN k 0, ZADD k 1 a, ZCARD k"
    })
    void aDisconnectWhileBlockedLosesNoElement(String waiting, String adding, String counting) {
        blockedOn(waiting).close();
        TestServer.await(() -> client.info("blocked_clients").equals("0"));
        client.run(adding).expect(counting, ":1");
        assertEquals("0", client.info("total_blocking_keys"));
    }

    @Test
    void requestsBehindABlockedOneWaitTheirTurn() {
        TestClient waiting = server.connect();
        waiting.sendRaw("BLPOP k 0\r\nINCR n\r\nBLPOP k 0\r\n" + "INCR n\r\n".repeat(100));
        TestServer.await(() -> client.info("blocked_clients").equals("1"));
        client.expect("GET n", "nil").run("RPUSH k a b");
        assertEquals(List.of("[k, a]", ":1", "[k, b]"), List.of(waiting.read(), waiting.read(), waiting.read()));
        IntStream.rangeClosed(2, 101).forEach(n -> assertEquals(":" + n, waiting.read()));
    }

    @ParameterizedTest
    @CsvSource({"'', nil[]", "TIMEOUT, nil[]", "ERROR, -UNBLOCKED client unblocked via CLIENT UNBLOCK"})
    void anotherClientCanEndTheWait(String how, String reply) {
        TestClient waiting = blockedOn("BLPOP k 0");
        client.expect("CLIENT UNBLOCK 2 " + how, ":1").expect("CLIENT UNBLOCK 2", ":0");
        assertEquals(reply, waiting.read());
        waiting.expect("PING", "+PONG");
    }

    @Test
    void onlyAValueOfItsTypeThatOutlastsTheTransactionWakesAWaiter() {
        TestClient waiting = blockedOn("BLPOP k 0");
        client.run(
                "MULTI",
                "RPUSH k gone",
                "DEL k",
                "EXEC",
                "SET k text",
                "DEL k",
                "SELECT 1",
                "RPUSH k swapped",
                "SWAPDB 0 1");
        assertEquals("[k, swapped]", waiting.read());
    }

    @Test
    void aWaitIsNeverShorterThanItsTimeout() {
        long startNanos = System.nanoTime();
        client.expect("BLPOP k 0.0301", "nil[]");
        assertTrue(System.nanoTime() - startNanos >= 30_100_000);
    }

    @Test
    void anExpiredKeyThatIsSwappedInWakesNobodyAndJoinsNoOtherUnit() {
        blockedOn("BLPOP k 0");
        client.run("DEBUG SET-ACTIVE-EXPIRE 0", "SELECT 1", "RPUSH k v", "PEXPIRE k 10");
        server.advanceMillis(11);
        expectEffects("SWAPDB 0 1", "SWAPDB 0 1");
        expectEffects("SET other v", "SET other v");
        assertEquals("1", client.info("blocked_clients"));
    }
}
