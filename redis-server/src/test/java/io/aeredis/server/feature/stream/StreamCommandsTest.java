package io.aeredis.server.feature.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StreamCommandsTest extends CommandTestBase {
    private static final long NOW = TestServer.START_MILLIS;

    @Test
    void generatedIdsNeverGoBack() {
        client.expect("XADD s * f v", NOW + "-0").expect("XADD s * f v", NOW + "-1");
        server.advanceMillis(-5);
        expectEffects("XADD s NOMKSTREAM * f v", "XADD s " + NOW + "-2 f v");
        server.advanceMillis(6);
        client.expect("XADD s * f v", (NOW + 1) + "-0");
    }

    @Test
    void approximateTrimsPropagateAsExactOnes() {
        client.run("CONFIG SET stream-node-max-entries 3");
        fill(10);
        expectEffects("XTRIM s MAXLEN ~ 0 LIMIT 4", "XTRIM s MAXLEN = 7");
        expectEffects("XTRIM s MINID ~ 6");
        expectEffects("XADD s MINID ~ 9 11 f v", "XADD s MINID = 7-0 11-0 f v");
        expectEffects("XTRIM s MINID ~ 99", "XTRIM s MAXLEN = 0");
        client.expect("EXISTS s", ":1");
    }

    @Test
    void aBlockedReadKeepsTheEndThatItSaw() {
        fill(1);
        TestClient reader = blockedOn("XREAD BLOCK 0 STREAMS other s $ $");
        client.run("XDEL s 1", "MULTI", "XADD s 2 f v", "XADD s 3 f v", "EXEC");
        assertEquals("[[s, [[2-0, [f, v]], [3-0, [f, v]]]]]", reader.read());
        client.expect("XREAD BLOCK 1 STREAMS s $", "nil[]");
    }

    @Test
    void plusReadsTheLastEntryThatIsLeft() {
        fill(3);
        client.run("XDEL s 3").expect("XREAD COUNT 5 STREAMS s missing + +", "[[s, [[2-0, [f, v]]]]]");
        TestClient reader = blockedOn("XREAD BLOCK 0 STREAMS missing +");
        client.run("XADD missing 7 f v");
        assertEquals("[[missing, [[7-0, [f, v]]]]]", reader.read());
    }

    @Test
    void blockedConsumersTakeTurnsAndFailWithTheirGroup() {
        client.run("XGROUP CREATE s g $ MKSTREAM");
        TestClient first = blockedOn("XREADGROUP GROUP g a BLOCK 0 STREAMS s >");
        TestClient second = blockedOn("XREADGROUP GROUP g b BLOCK 0 STREAMS s >");
        fill(1);
        assertEquals("[[s, [[1-0, [f, v]]]]]", first.read());
        client.run("XGROUP DESTROY s g");
        assertEquals("-NOGROUP No such key 's' or consumer group 'g' in XREADGROUP with GROUP option", second.read());
    }

    @Test
    void claimsWaitForIdleness() {
        fill(3);
        client.run("XGROUP CREATE s g 0", "XREADGROUP GROUP g a STREAMS s >", "XDEL s 2");
        server.advanceMillis(99);
        client.expect("XCLAIM s g b 100 1 JUSTID", "[]")
                .expect(
                        "XINFO CONSUMERS s g",
                        "[[name, a, pending, :3, idle, :99, inactive, :99], [name, b, pending, :0, idle, "
                                + ":0, inactive, :-1]]");
        server.advanceMillis(1);
        client.expect("XAUTOCLAIM s g b 100 - COUNT 2", "[3-0, [[1-0, [f, v]]], [2-0]]")
                .expect("XPENDING s g - + 9", "[[1-0, b, :0, :2], [3-0, a, :100, :1]]")
                .expect("XPENDING s g IDLE 100 - + 9", "[[3-0, a, :100, :1]]");
    }

    @Test
    void readingInAGroupDoesNotBreakAWatch() {
        fill(1);
        TestClient watcher = server.connect().run("WATCH s");
        client.run("XGROUP CREATE s g 0", "XREADGROUP GROUP g a STREAMS s >", "XACK s g 1");
        watcher.run("MULTI").expect("EXEC", "[]");
    }

    @Test
    void deletingHeedsTheGroupsAsAsked() {
        fill(5);
        client.expect("XDELEX s ACKED IDS 2 5 9", "[:1, :-1]").expect("XDELEX missing IDS 1 1", "[:-1]");
        client.run("XGROUP CREATE s g 0", "XGROUP CREATE s h 0", "XREADGROUP GROUP g a STREAMS s >")
                .expect("XACKDEL s g ACKED IDS 1 1", "[:2]")
                .run("XREADGROUP GROUP h a STREAMS s >")
                .expect("XACKDEL s h IDS 3 1 2 9 ACKED", "[:1, :2, :-1]")
                .expect("XDELEX s IDS 1 3", "[:1]");
        expectEffects("XDELEX s DELREF IDS 1 3", "MULTI", "XACK s g 3-0", "XACK s h 3-0", "EXEC");
        expectEffects("XACKDEL s g IDS 1 4", "MULTI", "XACK s g 4-0", "XDEL s 4-0", "EXEC");
        client.expect("XDELEX s IDS 2 2", "-ERR The `numids` parameter must match the number of arguments")
                .expect("XDELEX s IDS 2 2 x", "-ERR Invalid stream ID specified as stream command argument")
                .expect("XDELEX s ACKED DELREF IDS 1 2", SYNTAX_ERROR)
                .expect("XRANGE s - +", "[[2-0, [f, v]]]");
    }

    @Test
    void effectsReplayToTheSameStream() {
        List<String> commands = List.of(
                "XADD s * f v",
                "XADD s # f v",
                "XADD s MAXLEN ~ 12 * f v",
                "XDEL s #",
                "XTRIM s MINID ~ # LIMIT 3",
                "XREADGROUP GROUP g @ COUNT 2 STREAMS s >",
                "XREADGROUP GROUP h @ COUNT 1 NOACK STREAMS s >",
                "XREADGROUP GROUP g @ STREAMS s #",
                "XACK s g #",
                "XCLAIM s h @ 2 # # IDLE 3 FORCE LASTID #",
                "XAUTOCLAIM s g @ 5 # COUNT 2",
                "XGROUP DELCONSUMER s g @",
                "XACKDEL s g DELREF IDS 2 # #");
        Random random = new Random(1);
        client.run("CONFIG SET stream-node-max-entries 3", "XGROUP CREATE s g 0 MKSTREAM", "XGROUP CREATE s h 0");
        try (TestServer replica = new TestServer("stream-node-max-entries", "3")) {
            TestClient replayer = replica.connect();
            for (int step = 0; step < 1000; step++) {
                long now = NOW + step / 3;
                client.call(Pattern.compile("[#@]")
                        .matcher(commands.get(random.nextInt(commands.size())))
                        .replaceAll(blank -> blank.group().equals("@")
                                ? "c" + random.nextInt(3)
                                : Long.toString(now - random.nextInt(15))));
                replica.advanceMillis(1);
                server.takeEffects().forEach(replayer::run);
                assertEquals(state(client), state(replayer));
                server.advanceMillis(step % 3 / 2);
            }
        }
    }

    /** Leaves out when consumers were seen, which is not propagated. */
    private static String state(TestClient connection) {
        return connection.call("XINFO STREAM s FULL COUNT 0").replaceAll("(-time|radix-tree-\\w+), :-?\\d+", "");
    }

    private void fill(int count) {
        IntStream.rangeClosed(1, count).forEach(n -> client.run("XADD s " + n + " f v"));
    }
}
