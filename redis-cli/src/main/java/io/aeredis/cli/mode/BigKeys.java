package io.aeredis.cli.mode;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Pipeline;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.options.Option;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** --bigkeys and --memkeys. */
final class BigKeys implements Survey {
    private final Session session;
    private final Console console;
    private final boolean byMemory;
    private final Map<String, Tally> types = new LinkedHashMap<>();
    private long keyCount;
    private long keyBytes;

    /** What has been seen of one type. A module's type has no command that gives its size. */
    private final class Tally {
        private final String name;
        private final String sizeCommand;
        private final String unit;
        private long count;
        private long total;
        private long biggest;
        private String biggestKey;

        Tally(String name, String sizeCommand, String unit) {
            this.name = name;
            this.sizeCommand = byMemory ? "MEMORY USAGE" : sizeCommand;
            this.unit = byMemory ? "bytes" : unit;
        }

        List<String> sizeRequest(String key) {
            if (!byMemory) {
                return List.of(sizeCommand, key);
            }
            String samples = session.options().text(Option.MEMORY_SAMPLES);
            return samples.equals("0")
                    ? List.of("MEMORY", "USAGE", key)
                    : List.of("MEMORY", "USAGE", key, "SAMPLES", samples);
        }

        void add(String key, long size, String prefix) {
            count++;
            total += size;
            keyCount++;
            keyBytes += key.length();
            if (size > biggest) {
                biggest = size;
                biggestKey = QuotedWords.quote(key);
                console.println(String.format(
                        "%sBiggest %-6s found so far '%s' with %s %s", prefix, name, biggestKey, size, unit));
            }
        }
    }

    private record Found(String key, Tally type) {}

    BigKeys(Session session, Console console) {
        this.session = session;
        this.console = console;
        byMemory = session.options().mode() != Option.BIG_KEYS;
        // In the order of Redis's summary.
        for (Tally type : List.of(
                new Tally("list", "LLEN", "items"),
                new Tally("hash", "HLEN", "fields"),
                new Tally("string", "STRLEN", "bytes"),
                new Tally("stream", "XLEN", "entries"),
                new Tally("set", "SCARD", "members"),
                new Tally("zset", "ZCARD", "members"))) {
            types.put(type.name, type);
        }
    }

    @Override
    public String subject() {
        return "biggest keys";
    }

    @Override
    public int examine(List<String> keys, String prefix) throws IOException {
        List<Found> found = withTypes(keys);
        Iterator<RespValue> sizes = Pipeline.call(
                        session.client(),
                        found.stream()
                                .filter(one -> one.type.sizeCommand != null)
                                .map(one -> one.type.sizeRequest(one.key))
                                .toList())
                .iterator();
        for (Found one : found) {
            RespValue size = one.type.sizeCommand == null ? new RespValue.Int(0) : sizes.next();
            if (!(size instanceof RespValue.Int)) {
                console.error(
                        "Warning:  " + one.type.sizeCommand + " on '" + one.key + "' failed (may have changed type)");
            }
            one.type.add(one.key, Replies.number(size), prefix);
        }
        return found.size();
    }

    @Override
    public void summarize() {
        console.println("Total key length in bytes is " + keyBytes + " (avg len " + Numbers.average(keyBytes, keyCount)
                + ")\n");
        for (Tally type : types.values()) {
            if (type.biggestKey != null) {
                console.println(String.format(
                        "Biggest %6s found '%s' has %s %s", type.name, type.biggestKey, type.biggest, type.unit));
            }
        }
        console.println("");
        for (Tally type : types.values()) {
            console.println(type.count + " " + type.name + "s with " + type.total + " " + type.unit + " ("
                    + Numbers.percent(type.count, keyCount) + " of keys, avg size "
                    + Numbers.average(type.total, type.count) + ")");
        }
    }

    private List<Found> withTypes(List<String> keys) throws IOException {
        List<RespValue> replies = Pipeline.call(
                session.client(), keys.stream().map(key -> List.of("TYPE", key)).toList());
        List<Found> found = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            String type = Replies.text(replies.get(i));
            if (replies.get(i) instanceof RespValue.Failure) {
                throw new Abort("TYPE returned an error: " + type);
            } else if (!type.equals("none")) {
                found.add(new Found(keys.get(i), types.computeIfAbsent(type, name -> new Tally(name, null, "?"))));
            }
        }
        return found;
    }
}
