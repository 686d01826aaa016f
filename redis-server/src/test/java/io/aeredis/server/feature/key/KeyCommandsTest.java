package io.aeredis.server.feature.key;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestServer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyCommandsTest extends CommandTestBase {
    @Test
    void aKeyLivesThroughItsLastMillisecond() {
        client.run("DEBUG SET-ACTIVE-EXPIRE 0", "SET k v PX 1500").expect("TTL k", ":2");
        server.advanceMillis(1500);
        client.expect("PTTL k", ":0");
        server.advanceMillis(1);
        client.expect("KEYS *", "[]").expect("DBSIZE", ":1");
        expectEffects("GET k", "DEL k");
        client.expect("DBSIZE", ":0");
    }

    @Test
    void keysExpireWithNobodyAsking() {
        client.run("SELECT 7");
        client.sendRaw(IntStream.range(0, 5000)
                .mapToObj(n -> "SET k" + n + " v PX " + (n < 4990 ? 10 : 1000) + "\r\n")
                .collect(Collectors.joining()));
        IntStream.range(0, 5000).forEach(unused -> client.read());
        server.advanceMillis(11);
        TestServer.await(() -> client.call("DBSIZE").equals(":10"));
        assertEquals("4990", client.info("expired_keys"));
        assertTrue(client.info("db7").startsWith("keys=10,expires=10,avg_ttl="));
    }

    @Test
    void theExpiryTravelsWithTheValue() {
        client.run("SETRANGE a 20000 x", "EXPIRE a 50", "RENAME a b", "COPY b c", "MOVE c 1", "SWAPDB 0 1");
        client.expect("TTL c", ":50").expect("STRLEN c", ":20001").expect("EXISTS a b", ":0");
    }

    @Test
    void aScanReturnsEveryKeyUnderCursorsThatJavaScriptCanHold() {
        client.run(
                "MSET " + IntStream.range(0, 1000).mapToObj(n -> "k" + n + " v").collect(Collectors.joining(" ")));
        Set<String> seen = new HashSet<>();
        String cursor = "0";
        do {
            client.send("SCAN " + cursor);
            List<RespValue> reply = ((RespValue.Aggregate) client.readValue()).items();
            cursor = assertInstanceOf(RespValue.Bulk.class, reply.get(0)).text();
            assertTrue(Long.parseLong(cursor) < 1L << 53);
            ((RespValue.Aggregate) reply.get(1)).items().forEach(key -> seen.add(key.toString()));
        } while (!cursor.equals("0"));
        assertEquals(1000, seen.size());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UNLINK big", "FLUSHALL ASYNC"})
    void largeValuesAreFreedBetweenCommands(String command) {
        client.run("SADD big " + IntStream.range(0, 5000).mapToObj(n -> "m" + n).collect(Collectors.joining(" ")));
        client.run("MULTI", command, "INFO memory");
        assertTrue(client.call("EXEC").contains("lazyfree_pending_objects:1"));
        TestServer.await(() -> client.info("used_memory_dataset").equals("0"));
    }

    @Test
    void onlyUseResetsTheIdleTime() {
        client.run("SET k v", "CLIENT NO-TOUCH ON");
        server.advanceMillis(5000);
        client.run("GET k", "EXISTS k")
                .expect("OBJECT IDLETIME k", ":5")
                .run("TOUCH k")
                .expect("OBJECT IDLETIME k", ":0");
    }
}
