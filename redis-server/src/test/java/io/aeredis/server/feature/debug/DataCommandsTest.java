package io.aeredis.server.feature.debug;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DataCommandsTest extends CommandTestBase {
    private static final String ZEROS = "+" + "0".repeat(40);

    @Test
    void noDataDigestsToZeros() {
        client.expect("DEBUG DIGEST", ZEROS).expect("DEBUG DIGEST-VALUE a b", "[" + ZEROS + ", " + ZEROS + "]");
    }

    @Test
    void everyDifferenceChangesTheDigest() {
        Set<String> seen = new HashSet<>(Set.of(ZEROS));
        String changes = """
                SET s 1; APPEND s 2; PEXPIRE s 5000; PEXPIRE s 5001; RENAME s t; MOVE t 1; RPUSH l ab c;
                LMOVE l l LEFT RIGHT; SADD set a; SADD set b; ZADD z 1 a; ZADD z 2 a; HSET h f v; HSET h f w;
                HPEXPIRE h 5000 FIELDS 1 f; HPEXPIRE h 5001 FIELDS 1 f; XADD x 1-1 a b; XSETID x 2-2;
                XGROUP CREATE x g 0; XGROUP CREATECONSUMER x g d; XREADGROUP GROUP g c STREAMS x >;
                XCLAIM x g d 0 1-1 JUSTID; XCLAIM x g d 0 1-1; XACK x g 1-1; XDEL x 1-1""";
        for (String change : changes.split(";")) {
            assertTrue(seen.add(client.run(change.strip()).call("DEBUG DIGEST")), change);
        }
    }

    @Test
    void encodingAndOrderDoNotCount() {
        client.run(
                "SADD s 1 2 3",
                "HSET h a 1 b 2",
                "HPEXPIRE h 99 FIELDS 1 a",
                "ZADD z 1 a -0 b",
                "RPUSH l a b",
                "SET n 12");
        String packed = client.call("DEBUG DIGEST");
        client.run("FLUSHALL", "CONFIG SET hash-max-listpack-entries 0 zset-max-listpack-entries 0");
        client.run("CONFIG SET set-max-intset-entries 0 set-max-listpack-entries 0 list-max-listpack-size 1");
        client.run("SET n 1", "APPEND n 2", "LPUSH l b a", "ZADD z -0 b 1 a", "HSET h b 2 a 1", "SADD s 3 2 1");
        client.run("HPEXPIRE h 99 FIELDS 1 a").expect("DEBUG DIGEST", packed);
        client.run("COPY h other").expect("DEBUG DIGEST-VALUE other", client.call("DEBUG DIGEST-VALUE h"));
    }

    @Test
    void populateAddsOnlyWhatIsMissing() {
        client.run("SET key:1 mine");
        expectEffects("DEBUG POPULATE 3");
        client.expect("MGET key:0 key:1 key:2 key:3", "[value:0, mine, value:2, nil]");
        client.run("DEBUG POPULATE 1 a 3", "DEBUG POPULATE 1 b 9").expect("MGET a:0 b:0", "[val, value:0\0\0]");
        client.expect("DEBUG POPULATE 999999999999999", "-OOM not enough memory for this command");
        assertTrue(client.call("DEBUG HTSTATS 0").contains("number of elements: 5\n"));
        client.expect("DEBUG HTSTATS 16", "-ERR Out of range database");
    }

    @Test
    void theSerializedLengthIsThatOfADump() {
        client.run("SET k " + "x".repeat(1000), "CONFIG SET rdbcompression no");
        assertTrue(client.call("DEBUG OBJECT k").contains(" serializedlength:1002 "));
    }

    @Test
    void populateBreaksAWatch() {
        client.run("WATCH key:0", "DEBUG POPULATE 1", "MULTI").expect("EXEC", "nil[]");
    }
}
