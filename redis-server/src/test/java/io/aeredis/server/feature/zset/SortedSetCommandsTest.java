package io.aeredis.server.feature.zset;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortedSetCommandsTest extends CommandTestBase {
    @Test
    void aBadScoreChangesNothing() {
        client.expect("ZADD z 1 a x b", "-ERR value is not a valid float").expect("EXISTS z", ":0");
        client.run("ZADD z inf a")
                .expect("ZINCRBY z -inf a", "-ERR resulting score is not a number (NaN)")
                .expect("ZSCORE z a", "inf");
    }

    @Test
    void onlyRealChangesPropagate() {
        expectEffects("ZADD z XX 1 a");
        expectEffects("ZADD z 1 a", "ZADD z 1 a");
        expectEffects("ZADD z 1 a");
        expectEffects("ZINCRBY z 0 a");
        expectEffects("ZADD z GT 0 a");
        expectEffects("ZREMRANGEBYSCORE z (1 5");
        expectEffects("ZPOPMIN z 0");
    }

    @Test
    void ranksComeWithScoresOnRequest() {
        client.run("ZADD z 1.5 a 2 b")
                .expect("ZRANK z a WITHSCORE", "[:0, 1.5]")
                .expect("ZREVRANK z a WITHSCORE", "[:1, 1.5]")
                .expect("ZRANK z a WITHSCORES", SYNTAX_ERROR)
                .expect("ZRANK z a WITHSCORE x", "-ERR wrong number of arguments for 'zrank' command");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 128})
    void extremeIndexesAndLimitsDoNotOverflow(int maxListpackEntries) {
        String min = Long.toString(Long.MIN_VALUE);
        String max = Long.toString(Long.MAX_VALUE);
        client.run("CONFIG SET zset-max-listpack-entries " + maxListpackEntries, "ZADD z 1 a 2 b 3 c")
                .expect("ZRANGE z " + min + " " + max + " REV", "[c, b, a]")
                .expect("ZRANGE z " + max + " " + min + " REV", "[]")
                .expect("ZRANGEBYSCORE z -inf +inf LIMIT 1 " + max, "[b, c]")
                .expect("ZREVRANGEBYSCORE z +inf -inf LIMIT 1 " + min, "[b, a]")
                .expect("ZMPOP " + max + " z MIN", SYNTAX_ERROR)
                .expect("ZUNION " + max + " z", SYNTAX_ERROR)
                .expect("ZPOPMAX z " + max, "[c, 3, b, 2, a, 1]")
                .expect("EXISTS z", ":0");
    }

    @Test
    void popsPropagateInAFormThatCannotBlock() {
        client.run("ZADD z 1 a 2 b 3 c 4 d");
        expectEffects("BZPOPMAX missing z 0", "ZPOPMAX z");
        expectEffects("BZMPOP 0 2 missing z MIN", "ZPOPMIN z 1");
        expectEffects("ZMPOP 1 z MAX COUNT 9", "ZPOPMAX z 2");
    }

    @Test
    void waitersAreServedInTheOrderInWhichTheyCame() {
        TestClient first = blockedOn("BZPOPMIN other z 0");
        TestClient second = blockedOn("BZMPOP 0 1 z MAX COUNT 5");
        client.run("SET z text", "DEL z");
        expectEffects("ZADD z 1 a 2 b 3 c", "ZADD z 1 a 2 b 3 c", "ZPOPMIN z", "ZPOPMAX z 2");
        assertEquals("[z, a, 1]", first.read());
        assertEquals("[z, [[c, 3], [b, 2]]]", second.read());
    }

    @Test
    void setsAreInputsAndHashesAreNot() {
        client.run("SADD s a b", "ZADD z 5 b 6 c", "HSET h a 1")
                .expect("ZUNION 2 s z WEIGHTS 2 1 WITHSCORES", "[a, 2, c, 6, b, 7]")
                .expect("ZINTER 2 s z AGGREGATE MIN WITHSCORES", "[b, 1]")
                .expect("ZDIFF 2 s z WITHSCORES", "[a, 1]")
                .expect("ZUNION 2 z h", WRONG_TYPE);
    }

    @Test
    void theDestinationMayBeAmongManySources() {
        IntStream.range(0, 12).forEach(n -> client.run("ZADD z" + n + " 1 shared " + n + " m" + n));
        client.expect("ZUNIONSTORE z11 12 z0 z1 z2 z3 z4 z5 z6 z7 z8 z9 z10 z11", ":13")
                .expect("ZRANGESTORE z11 z11 -2 -1", ":2")
                .expect("ZRANGE z11 0 -1 WITHSCORES", "[m11, 11, shared, 12]")
                .expect("ZDIFFSTORE z11 2 z11 z11", ":0")
                .expect("EXISTS z11", ":0");
    }

    @Test
    void aStoredResultTakesTheSmallestEncodingThatFits() {
        client.run("CONFIG SET zset-max-ziplist-entries 2", "ZADD z 1 a 2 b 3 c", "ZADD y 1 a")
                .expect("OBJECT ENCODING z", "skiplist");
        client.run("ZDIFFSTORE out 2 z y").expect("OBJECT ENCODING out", "listpack");
        client.run("ZUNIONSTORE out 2 z y").expect("OBJECT ENCODING out", "skiplist");
    }
}
