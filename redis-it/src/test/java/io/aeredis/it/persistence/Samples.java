package io.aeredis.it.persistence;

import static org.junit.jupiter.api.Assertions.assertFalse;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Data of every type and encoding, and a description of data that is the same on any server. */
public final class Samples {
    private static final String FAR_FUTURE = "4102444800000";
    private static final String WIDE = "wide".repeat(30);

    private Samples() {}

    /** The fixtures were made from these commands, so they must stay as they are. */
    static void createSmall(RespClient client) throws IOException {
        run(
                client,
                "SET text hello",
                "SET byte -7",
                "SET short 30000",
                "SET int 2000000000",
                "SET long 9223372036854775807",
                "SET padded 007",
                "SET binary \0\u00ff\r\n",
                "SET compressible " + WIDE,
                "SET expiring v PXAT " + FAR_FUTURE,
                "PFADD sketch a b c",
                "RPUSH list a 1 -5000 b",
                "RPUSH quicklist a " + WIDE.repeat(100) + " b",
                "SADD intset 1 -70000 9000000000",
                "SADD packedset a b 3",
                "SADD tableset a " + WIDE,
                "HSET packedhash a 1 b two",
                "HSET tablehash a 1 b " + WIDE,
                "ZADD packedzset 1.5 a -inf b 3 c",
                "ZADD skiplist 0.1 a inf b 1e100 " + WIDE,
                "GEOADD places 13.361389 38.115556 palermo",
                "XADD stream 1-1 a 1",
                "XADD stream 1-2 a 2",
                "XADD stream 5-0 b 3 c 4",
                "XADD stream 6-0 a 5",
                "XDEL stream 1-2",
                "XGROUP CREATE stream group 0",
                "XGROUP CREATECONSUMER stream group idle",
                "XREADGROUP GROUP group reader COUNT 2 STREAMS stream >",
                "XCLAIM stream group other 0 5-0 RETRYCOUNT 7",
                "XGROUP CREATE emptystream group $ MKSTREAM",
                "SELECT 9",
                "SET elsewhere 9",
                "SELECT 0");
    }

    /** Adds what takes version 12. This too is part of a fixture. */
    static void expireFields(RespClient client) throws IOException {
        run(
                client,
                "HPEXPIREAT packedhash " + FAR_FUTURE + " FIELDS 1 a",
                "HPEXPIREAT tablehash " + FAR_FUTURE + " FIELDS 1 b");
    }

    /** Adds values of many nodes, which take several steps to write. */
    static void createLarge(RespClient client) throws IOException {
        run(
                client,
                "CONFIG SET list-compress-depth 1",
                "SETRANGE big:string 300000 end",
                "XGROUP CREATE big:stream group 0 MKSTREAM");
        for (int i = 1; i <= 1500; i++) {
            String item = i + WIDE;
            run(
                    client,
                    "RPUSH big:list " + item + " " + i,
                    "SADD big:set " + item,
                    "HSET big:hash " + i + " " + item,
                    "ZADD big:zset " + i / 7.0 + " " + item,
                    "XADD big:stream " + i + "-0 f" + i % 2 + " " + item);
        }
        client.call(Stream.concat(
                        Stream.of("PFADD", "big:sketch"),
                        IntStream.range(0, 5000).mapToObj(Integer::toString))
                .toList());
        run(client, "XREADGROUP GROUP group reader COUNT 700 STREAMS big:stream >");
    }

    static void run(RespClient client, String... commands) throws IOException {
        for (String command : commands) {
            RespValue reply = client.call(command.split(" "));
            assertFalse(reply instanceof RespValue.Failure, () -> command + ": " + reply);
        }
    }

    static List<String> keys(RespClient client) throws IOException {
        return words(client.call("KEYS", "*"));
    }

    /** Describes each key of the databases that the samples use. Expiry is rounded, since MIGRATE sends a duration. */
    public static Map<String, List<String>> describe(RespClient client) throws IOException {
        Map<String, List<String>> data = new TreeMap<>();
        for (String database : List.of("9", "0")) {
            client.call("SELECT", database);
            for (String key : keys(client)) {
                List<String> facts = new ArrayList<>(content(client, key));
                long expiresAt = ((RespValue.Int) client.call("PEXPIRETIME", key)).value();
                facts.add("expires in minute " + Math.round((double) expiresAt / 60_000));
                data.put(database + " " + key, facts);
            }
        }
        return data;
    }

    /** Flattens a reply. */
    static List<String> words(RespValue reply) {
        if (reply instanceof RespValue.Aggregate aggregate) {
            return aggregate.items().stream()
                    .flatMap(item -> words(item).stream())
                    .toList();
        }
        assertFalse(reply instanceof RespValue.Failure, reply::toString);
        return List.of(reply instanceof RespValue.Bulk bulk ? bulk.text() : reply.toString());
    }

    private static List<String> content(RespClient client, String key) throws IOException {
        return switch (((RespValue.Status) client.call("TYPE", key)).text()) {
            case "string" -> words(client.call("GET", key));
            case "list" -> words(client.call("LRANGE", key, "0", "-1"));
            case "set" -> words(client.call("SMEMBERS", key)).stream().sorted().toList();
            case "hash" ->
                Stream.concat(pairs(client.call("HGETALL", key), value -> value), fieldExpiries(client, key))
                        .sorted()
                        .toList();
            case "zset" ->
                pairs(
                                client.call("ZRANGE", key, "0", "-1", "WITHSCORES"),
                                score -> score.endsWith("inf") ? score : Double.valueOf(score))
                        .toList();
            default -> streamContent(client, key);
        };
    }

    private static Stream<String> fieldExpiries(RespClient client, String key) throws IOException {
        List<String> fields = words(client.call("HKEYS", key));
        List<String> request = new ArrayList<>(List.of("HPEXPIRETIME", key, "FIELDS", Integer.toString(fields.size())));
        request.addAll(fields);
        RespValue reply = client.call(request);
        if (reply instanceof RespValue.Failure failure && failure.text().contains("unknown command")) {
            return Stream.empty();
        }
        List<RespValue> times = ((RespValue.Aggregate) reply).items();
        return IntStream.range(0, fields.size())
                .filter(i -> !times.get(i).equals(new RespValue.Int(-1)))
                .mapToObj(i -> fields.get(i) + " expires at " + times.get(i));
    }

    private static Stream<String> pairs(RespValue reply, Function<String, Object> parser) {
        List<String> words = words(reply);
        return IntStream.range(0, words.size() / 2)
                .mapToObj(pair -> words.get(2 * pair) + "=" + parser.apply(words.get(2 * pair + 1)));
    }

    private static List<String> streamContent(RespClient client, String key) throws IOException {
        List<String> facts = new ArrayList<>(words(client.call("XRANGE", key, "-", "+")));
        List<String> summary = words(client.call("XINFO", "STREAM", key));
        facts.addAll(summary.subList(summary.indexOf("last-generated-id"), summary.size()));
        facts.addAll(words(client.call("XINFO", "GROUPS", key)));
        // Every fourth word is the idle time.
        List<String> pending = words(client.call("XPENDING", key, "group", "-", "+", "9999"));
        IntStream.range(0, pending.size()).filter(i -> i % 4 != 2).forEach(i -> facts.add(pending.get(i)));
        return facts;
    }
}
