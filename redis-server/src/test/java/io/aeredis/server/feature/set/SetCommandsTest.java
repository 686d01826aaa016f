package io.aeredis.server.feature.set;

import java.util.List;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SetCommandsTest extends CommandTestBase {
    @Test
    void aSetVanishesWithItsLastMember() {
        client.expect("SADD s a b a", ":2").expect("SREM s a b c", ":2").expect("EXISTS s", ":0");
    }

    @Test
    void popsPropagateAsRemovals() {
        client.run("SADD one a", "SADD two a b");
        expectEffects("SPOP one", "SREM one a");
        expectEffects("SPOP two 5", "DEL two");
        expectEffects("SPOP two");
    }

    @Test
void aHugePopPropagatesInParts() {
client.run("EVAL \"for i = 1, 2000 do redis.call('sadd', 's', i) end\" 0");
server.takeEffects();
client.run("SPOP s 1025");
assertEquals(List.of(1, 2 + 1024, 2 + 1, 1), server.takeEffects().stream().map(effect -> effect.split(" ").length).toList());
}

@Test void aFailedMoveChangesNothing() {
        client.run("SADD s a", "SET text v")
                .expect("SMOVE s text a", WRONG_TYPE)
                .expect("SMEMBERS s", "[a]");
    }

    @Test
    void theDestinationMayBeAmongManySources() {
        IntStream.range(0, 12).forEach(n -> client.run("SADD s" + n + " m" + n));
        client.expect("SUNIONSTORE s11 s0 s1 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11", ":12")
                .expect("SDIFFSTORE s0 s0 s11", ":0");
        client.expect("EXISTS s0", ":0").expect("SCARD s11", ":12");
    }

    @Test
    void theEncodingFollowsTheSettings() {
        client.run("CONFIG SET set-max-intset-entries 2", "SADD s 1 2").expect("OBJECT ENCODING s", "intset");
        client.run("SADD s 3").expect("OBJECT ENCODING s", "hashtable");
        client.run("SADD t 1 x").expect("OBJECT ENCODING t", "listpack");
    }

    @Test
    void aHugeCountClosesOnlyThatClient() {
        client.run("SADD s a");
        TestClient greedy = server.connect();
        greedy.send("SRANDMEMBER s -2000000000");
        greedy.expectClosed();
        client.expect("SRANDMEMBER s -3", "[a, a, a]");
    }

    @Test
    void resp3GetsSets() {
        client.run("HELLO 3", "SADD s 2 1").expect("SMEMBERS s", "~[1, 2]").expect("SINTER s missing", "~[]");
    }
}
