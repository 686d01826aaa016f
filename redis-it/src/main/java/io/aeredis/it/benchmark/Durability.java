package io.aeredis.it.benchmark;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What keeping the data on disk costs. */
final class Durability {
    static final int KEYS = 3_000_000;
    private static final int VALUE_BYTES = 100;
    static final String OVERWRITE = "-d " + VALUE_BYTES + " -t set";
    private static final long POLL_NANOS = 20_000_000;

    private Durability() {}

    /** Saves in the background under pipelined overwrites, with a huge hash present, and loads the file again. */
    static void measureSnapshot(ServerProcess server, Figures figures) throws IOException {
        fill(server);
        Load.send(server, 1_000_000, n -> "HSET hash field:" + n + " " + n);
        Load.run(server, 500_000, KEYS, Scenario.PIPELINE, OVERWRITE);
        long before = server.residentBytes();
        try (RespClient client = server.connect()) {
            long startNanos = System.nanoTime();
            client.call("BGSAVE");
            CompletableFuture<Double> worstMillis = CompletableFuture.supplyAsync(() -> overwriteWhileSaving(server));
            long peak = before;
            while (field(client, "rdb_bgsave_in_progress") != 0) {
                peak = Math.max(peak, server.residentBytes());
                LockSupport.parkNanos(POLL_NANOS);
            }
            figures.add("BGSAVE under writes, s", (double) (System.nanoTime() - startNanos) / 1e9);
            // What Redis's child process has had to copy is not in the parent's RSS.
            figures.add(
                    "Memory added by BGSAVE, %",
                    100.0 * (double) (peak - before + field(client, "rdb_last_cow_size")) / (double) before);
            figures.add("Worst reply during BGSAVE, ms", worstMillis.join());
        }
        long startNanos = System.nanoTime();
        try (ServerProcess second = new ServerProcess(
                        server.program(), "--dir", server.folder().toString());
                RespClient client = second.connect()) {
            while (field(client, "loading") != 0) {
                LockSupport.parkNanos(POLL_NANOS);
            }
            figures.add("Start and load, s", (double) (System.nanoTime() - startNanos) / 1e9);
            if (!client.call("DBSIZE").equals(new RespValue.Int(KEYS + 1))) {
                throw new IOException("The snapshot did not load: " + second.log());
            }
        }
    }

    static void fill(ServerProcess server) throws IOException {
        Random letters = new Random(1);
        // These are the keys that redis-benchmark overwrites.
        Load.send(
                server,
                KEYS,
                n -> "SET key:" + Long.toString(1_000_000_000_000L + n).substring(1) + " " + text(letters));
    }

    static void measureLog(ServerProcess server, Figures figures) throws IOException {
        Load.send(server, 1, n -> "CONFIG SET appendfsync everysec appendonly yes");
        figures.add("SET with appendfsync everysec", Load.run(server, 6_000_000, KEYS, Scenario.PIPELINE, OVERWRITE));
    }

    private static double overwriteWhileSaving(ServerProcess server) {
        try (RespClient client = server.connect()) {
            double worstMillis = 0;
            do {
                worstMillis = Math.max(
                        worstMillis,
                        Load.run(server, 1_000_000, KEYS, Scenario.PIPELINE, OVERWRITE)
                                .worstMillis());
            } while (field(client, "rdb_bgsave_in_progress") != 0);
            return worstMillis;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String text(Random letters) {
        char[] text = new char[VALUE_BYTES];
        for (int i = 0; i < text.length; i++) {
            text[i] = (char) ('a' + letters.nextInt(26));
        }
        return new String(text);
    }

    /** Returns a number from INFO, or 0 if it has none of that name. */
    static long field(RespClient client, String name) throws IOException {
        String text = ((RespValue.Bulk) client.call("INFO")).text();
        Matcher line = Pattern.compile("\n" + name + ":(\\d+)").matcher(text);
        return line.find() ? Long.parseLong(line.group(1)) : 0;
    }
}
