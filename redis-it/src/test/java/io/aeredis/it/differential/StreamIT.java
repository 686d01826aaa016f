package io.aeredis.it.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Installed;
import io.aeredis.it.ServerProcess;
import io.aeredis.it.differential.Template.Comparison;
import io.aeredis.server.RedisServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamIT {
    private static final Pattern TIME_FIELD = Pattern.compile("seen-time|idle|radix-tree-nodes");
    private static final Pattern NEW_FIELD = Pattern.compile("active-time|inactive");
    private static final List<String> CONSUMERS = List.of("x", "y");

    @ParameterizedTest
    @CsvSource({"2, 100", "3, 3"})
    void streamsAnswerAsInRedis(int protocol, String maxNodeEntries) throws IOException {
        Differential test = new Differential();
        test.first("CONFIG", "SET", "stream-node-max-entries", maxNodeEntries);
        test.words("stream", "a", "b", "e");
        test.words("group", "g", "h");
        test.words("consumer", CONSUMERS.toArray(String[]::new));
        test.words("id", "0", "1", "1-1", "1-2", "1-3", "1-5", "1-8", "2", "2-1", "2-2", "02-+4", "3-1", "1-", "x");
        test.words(
                "bound",
                "-",
                "-",
                "+",
                "+",
                "1",
                "2",
                "1-3",
                "(1-2",
                "(2",
                "(0-0",
                "(-",
                "18446744073709551615",
                "(18446744073709551615-18446744073709551615",
                "18446744073709551616");
        String trim = "(MAXLEN [= | ~] $count | MINID [= | ~] $id) [LIMIT $count]";
        test.add("XADD $stream (0-* | 1-* | 1-* | 1-* | 2-* | $id) {(f | 7) $value}");
        test.add("XADD $stream (1-* | 2-*) f $value").intact();
        test.add("XADD $stream [NOMKSTREAM] [" + trim + "] 1-* f v");
        test.add("XTRIM $stream " + trim);
        test.add("(XDEL $stream {$id} | XLEN $stream)");
        test.add("(XRANGE | XREVRANGE) $stream $bound $bound [COUNT $count]");
        test.add("XREAD [COUNT $count] STREAMS ($stream ($id | $ | >) | $stream $stream $id $id)");
        test.add("XREAD BLOCK $count STREAMS $stream ($id | $)").inTransaction().intact();
        test.add("XGROUP (CREATE $stream $group ($id | $) [MKSTREAM] | SETID $stream $group $id) [ENTRIESREAD $count]");
        test.add("XREADGROUP GROUP $group $consumer [COUNT $count] [NOACK] STREAMS $stream (> | > | > | $id | $)");
        test.add("XREADGROUP GROUP $group $consumer STREAMS $stream $stream (> | 0) (> | 0)");
        test.add("(XACK $stream $group {$id} | XGROUP DELCONSUMER $stream $group $consumer)");
        test.add("XPENDING $stream $group").intact();
        test.add("XPENDING $stream $group [IDLE (0 | 100000)] $bound $bound $count [$consumer]")
                .compared(Comparison.SHAPE);
        test.add(
                "XCLAIM $stream $group $consumer (0 | 100000) {$id} [FORCE] [JUSTID] [RETRYCOUNT $count] [LASTID $id]");
        test.add("XAUTOCLAIM $stream $group $consumer (0 | 100000) $bound [COUNT $count] [JUSTID]");
        test.add("XINFO (STREAM $stream (FULL COUNT x | FULL 1 | x) | CONSUMERS $stream none | GROUPS none)")
                .intact();
        test.add("(SET e v | DEL (e | $stream) | COPY (a | b) $stream REPLACE | XGROUP DESTROY $stream $group)")
                .intact();
        test.errorChangedSince70("XREAD", "Unbalanced");
        test.errorChangedSince70("XREADGROUP", "Unbalanced");
        test.run(protocol);
    }

    /** XINFO mixes times with the counters, so its replies are compared here, with the times blanked. */
    @ParameterizedTest
    @CsvSource({"2, 4096", "3, 90"})
    void countersAndLagAreThoseOfRedis(int protocol, String maxNodeBytes) throws IOException {
        Template change = new Template("XADD s $new f v | XADD s $new g w | XADD s $new f v | XDEL s {$old}"
                + " | XTRIM s (MAXLEN [~] (0 | 5 | 20) | MINID [~] $old) | XACK s $group {$old}"
                + " | XREADGROUP GROUP $group (x | y) COUNT (1 | 3) [NOACK] STREAMS s (> | > | $old)"
                + " | XCLAIM s $group (x | y) 0 {$old} [FORCE] [JUSTID] [RETRYCOUNT 5]"
                + " | (XAUTOCLAIM s $group x 0 $old COUNT 2 | XGROUP SETID s $group ($old | $) [ENTRIESREAD 9]"
                + " | XSETID s $new [ENTRIESADDED (1 | 900)] [MAXDELETEDID $old])");
        Template look = new Template("XINFO (STREAM s [FULL [COUNT (0 | 2 | -1)]] | GROUPS s | CONSUMERS s $group)");
        Random random = new Random(Long.getLong("differential.seed", 1) * 10 + protocol);
        try (ServerProcess redis = new ServerProcess(Installed.program("redis-server"));
                RedisServer aeredis = RedisServer.builder().start();
                RespClient expected = redis.connect();
                RespClient actual = ServerProcess.connect(aeredis.port())) {
            expected.call("HELLO", Integer.toString(protocol));
            actual.call("HELLO", Integer.toString(protocol));
            List<List<String>> requests = new ArrayList<>();
            requests.add(List.of("CONFIG", "SET", "stream-node-max-bytes", maxNodeBytes));
            for (String group : List.of("g", "h")) {
                requests.add(List.of("XGROUP", "CREATE", "s", group, "0", "MKSTREAM"));
                // Redis 7.0 does not create a consumer for a command that gives it nothing.
                CONSUMERS.forEach(name -> requests.add(List.of("XGROUP", "CREATECONSUMER", "s", group, name)));
            }
            for (int step = 30; step < 4000; step++) {
                Map<String, List<String>> vocabulary = Map.of(
                        "group", List.of("g", "h"),
                        "new", List.of(Integer.toString(step)),
                        "old",
                                IntStream.range(step - 30, step)
                                        .mapToObj(Integer::toString)
                                        .toList());
                requests.add(change.generate(random, vocabulary));
                requests.add(look.generate(random, vocabulary));
            }
            for (List<String> request : requests) {
                assertEquals(timeless(expected.call(request)), timeless(actual.call(request)), request::toString);
            }
        }
    }

    /** Blanks times and the size of the index, and drops the fields that Redis 7.0 lacks. */
    private static RespValue timeless(RespValue reply) {
        if (!(reply instanceof RespValue.Aggregate aggregate)) {
            boolean isTime = reply instanceof RespValue.Int number && number.value() > Integer.MAX_VALUE;
            return isTime ? new RespValue.Int(0) : reply;
        }
        List<RespValue> kept = new ArrayList<>();
        for (Iterator<RespValue> items = aggregate.items().iterator(); items.hasNext(); ) {
            RespValue item = items.next();
            String name = item instanceof RespValue.Bulk bulk ? bulk.text() : "";
            boolean isNew = NEW_FIELD.matcher(name).matches();
            if (isNew || TIME_FIELD.matcher(name).matches()) {
                assertInstanceOf(RespValue.Int.class, items.next());
            }
            if (!isNew) {
                kept.add(timeless(item));
            }
        }
        return new RespValue.Aggregate(aggregate.kind(), kept);
    }
}
