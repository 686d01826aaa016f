package io.aeredis.persist.rdb;

import io.aeredis.ds.Entry;
import io.aeredis.ds.KeyTable;
import io.aeredis.ds.Storage;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import io.aeredis.persist.LoadTarget;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;

/**
 * The program {@code redis-check-rdb}. It reads a file with the server's own reader, so it fails on what the server
 * would. Of each key it keeps only the name, to find duplicates.
 */
public final class CheckRdb {
    private static final String USAGE = """
            Usage: redis-check-rdb <file>
            Reads a snapshot to its end without changing it. Exits with 0 if it is sound, and with 1 if not.""";

    private CheckRdb() {}

    public static void main(String[] arguments) {
        System.exit(run(List.of(arguments), System.out, System.err, System.currentTimeMillis()));
    }

    /** Returns the exit status. */
    static int run(List<String> arguments, PrintStream out, PrintStream err, long nowMillis) {
        if (arguments.equals(List.of("--help")) || arguments.equals(List.of("-h"))) {
            out.println(USAGE);
            return 0;
        }
        if (arguments.size() != 1 || arguments.get(0).startsWith("-")) {
            err.println(USAGE);
            return 1;
        }
        Path file = Path.of(arguments.get(0));
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            err.println("redis-check-rdb: " + file + " is not a file that can be read");
            return 1;
        }
        Census census = new Census(nowMillis);
        out.println("[offset 0] Checking RDB file " + file);
        try {
            long end = new RdbFormat().read(file, census);
            out.println("[offset " + end + "] \\o/ RDB looks OK! \\o/");
            if (end < Files.size(file)) {
                out.println("[info] " + (Files.size(file) - end) + " bytes follow the snapshot, and were not checked");
            }
            return 0;
        } catch (IOException e) {
            out.println("--- RDB ERROR DETECTED ---");
            out.println(e.getMessage());
            return 1;
        } finally {
            census.print(out);
        }
    }

    private static final class Census implements LoadTarget {
        private final Storage storage = new Storage(ServiceLoader.load(ValueType.class), new SecureRandom());
        private final Entry entry = new Entry(storage);
        private final Map<Integer, KeyTable> names = new HashMap<>();
        private final Map<String, Long> keysByType = new TreeMap<>();
        private final long nowMillis;
        private long expiring;
        private long expired;
        private long libraries;

        Census(long nowMillis) {
            this.nowMillis = nowMillis;
        }

        @Override
        public Storage storage() {
            return storage;
        }

        @Override
        public void put(int database, Slice key, Entry draft, long idleSeconds, int frequency) throws IOException {
            keysByType.merge(draft.type().name(), 1L, Long::sum);
            expiring += draft.hasExpiry() ? 1 : 0;
            expired += draft.hasExpiry() && draft.expiresAt() < nowMillis ? 1 : 0;
            draft.discard(false);
            KeyTable seen = names.computeIfAbsent(database, unused -> new KeyTable(storage));
            if (seen.find(key, entry)) {
                throw new IOException("duplicate key '" + key.toString().replaceAll("[^ -~]", "?") + "'");
            }
            seen.add(key, entry, StringValue.class);
        }

        @Override
        public void library(Slice source) {
            libraries++;
        }

        @Override
        public void progress(long offset) {}

        void print(PrintStream out) {
            out.println("[info] " + keysByType.values().stream().reduce(0L, Long::sum) + " keys read");
            keysByType.forEach((type, count) -> out.println("[info] " + count + " of type " + type));
            out.println("[info] " + expiring + " expires");
            out.println("[info] " + expired + " already expired");
            out.println("[info] " + libraries + " function libraries");
        }
    }
}
