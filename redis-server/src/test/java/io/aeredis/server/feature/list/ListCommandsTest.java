package io.aeredis.server.feature.list;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import java.util.List;
import org.junit.jupiter.api.Test;

class ListCommandsTest extends CommandTestBase {
    @Test
    void aListVanishesWithItsLastElement() {
        for (String emptying : List.of("LPOP l", "RPOP l 9", "LTRIM l 1 0", "LREM l 0 a", "RPOPLPUSH l other")) {
            client.run("RPUSH l a", emptying).expect("EXISTS l", ":0");
        }
    }

    @Test
    void aListCanBeRotated() {
        client.run("RPUSH one a", "EXPIRE one 100", "RPUSH three a b c");
        client.expect("RPOPLPUSH one one", "a").expect("TTL one", ":100");
        client.expect("LMOVE three three LEFT RIGHT", "a").expect("LRANGE three 0 -1", "[b, c, a]");
    }

    @Test
    void aFailedMoveChangesNothing() {
        client.run("RPUSH l a", "SET text v")
                .expect("RPOPLPUSH l text", WRONG_TYPE)
                .expect("LLEN l", ":1");
    }

    @Test
    void extremeNumbersAreHarmless() {
        client.run("RPUSH l a b a")
                .expect("LRANGE l -9223372036854775808 9223372036854775807", "[a, b, a]")
                .expect("LRANGE l 9223372036854775807 -9223372036854775808", "[]")
                .expect("LINDEX l 4294967296", "nil")
                .expect("LSET l 4294967296 x", "-ERR index out of range")
                .expect("LMPOP 9223372036854775807 l LEFT", SYNTAX_ERROR)
                .expect("LPOS l a RANK -9223372036854775807", "nil")
                .expect("LREM l -9223372036854775808 a", ":2");
    }

    @Test
    void blockingCommandsPropagateAsTheirPlainTwins() {
        client.run("RPUSH l a b c d e f");
        expectEffects("BLPOP missing l 0", "LPOP l");
        expectEffects("BRPOPLPUSH l m 0", "RPOPLPUSH l m");
        expectEffects("BLMOVE l m LEFT RIGHT 0", "LMOVE l m LEFT RIGHT");
        expectEffects("LMPOP 1 l LEFT", "LPOP l 1");
        expectEffects("BLMPOP 0 2 missing l RIGHT COUNT 9", "RPOP l 2");
        expectEffects("LTRIM m 0 -1");
    }

    @Test
    void waitersAreServedInTurnAfterThePush() {
        TestClient first = blockedOn("BLPOP other l 0");
        TestClient second = blockedOn("BLMPOP 0 1 l RIGHT COUNT 5");
        expectEffects("RPUSH l a b c", "RPUSH l a b c", "LPOP l", "RPOP l 2");
        assertEquals("[l, a]", first.read());
        assertEquals("[l, [c, b]]", second.read());
    }

    @Test
    void aMoveWakesTheNextWaiter() {
        TestClient mover = blockedOn("BRPOPLPUSH from to 0");
        TestClient taker = blockedOn("BLPOP to 0");
        client.run("SET from text", "DEL from", "LPUSH from job").expect("EXISTS from to", ":0");
        assertEquals("job", mover.read());
        assertEquals("[to, job]", taker.read());
    }

    @Test
    void aWaitEndsWithNil() {
        client.expect("BLPOP l 0.001", "nil[]").expect("BLPOP l -1", "-ERR timeout is negative");
        client.run("MULTI", "BRPOP l 0", "BRPOPLPUSH l m 0").expect("EXEC", "[nil[], nil]");
    }

    @Test
    void eventsComeInRedisOrder() {
        client.run("CONFIG SET notify-keyspace-events Elg", "RPUSH from a");
        TestClient listener = server.connect().run("PSUBSCRIBE *");
        client.run("LTRIM from 0 -1", "LMOVE from to LEFT RIGHT");
        for (String event : List.of("ltrim, from", "rpush, to", "lpop, from", "del, from")) {
            assertEquals("[pmessage, *, __keyevent@0__:" + event + "]", listener.read());
        }
    }

    @Test
    void theEncodingFollowsTheSettings() {
        client.run("CONFIG SET list-max-ziplist-size 2", "RPUSH l a b").expect("OBJECT ENCODING l", "listpack");
        client.run("RPUSH l c").expect("OBJECT ENCODING l", "quicklist");
        client.run("LPOP l 2").expect("OBJECT ENCODING l", "listpack");
    }

    @Test
    void largeElementsGetPlainNodes() {
        client.run("CONFIG SET list-max-listpack-size 2", "DEBUG QUICKLIST-PACKED-THRESHOLD 5b", "RPUSH l a large b");
        assertTrue(client.call("DEBUG OBJECT l").endsWith("ql_plain_nodes:1"));
        client.expect("LRANGE l 0 -1", "[a, large, b]")
                .expect(
                        "DEBUG QUICKLIST-PACKED-THRESHOLD 4gb",
                        "-ERR argument must be a memory value bigger than 1 and smaller than 4gb");
    }
}
