package io.aeredis.it.benchmark;

import io.aeredis.it.Programs;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A series of measurements on fresh servers. */
enum Scenario {
    IDLE(inTurn(Scenario::measureIdle)),
    STRINGS(inTurn(Scenario::measureStrings)),
    WORKLOADS(Workloads::compare),
    SCALE((own, redis) -> Scale.measure(own)),
    SCRIPTS(inTurn(Scripts::measure)),
    HASHES(inTurn(Scenario::measureHashes)),
    ZSET(inTurn(Scenario::measureZset)),
    SNAPSHOT(inTurn(Durability::measureSnapshot)),
    AOF(inTurn(Durability::measureLog)),
    REPLICA(inTurn(Replicating::measure)),
    DRIFT(inTurn(Scenario::measureDrift)),
    EMBEDDED(inTurn(Scenario::measureEmbedded)),
    IO_THREADS(inTurn(Scenario::measureIoThreads, ioThreadOptions())),
    GROWTH(inTurn(Growth::measure));

    static final int PIPELINE = 16;

    /** A range of keys so wide that hardly any comes twice. */
    static final int ALL_NEW = 1_000_000_000;

    @SuppressWarnings("ImmutableEnumChecker") // Each is a function without state.
    private final Comparison comparison;

    private interface Comparison {
        void run(Contender own, Contender redis) throws IOException;
    }

    private interface Measurement {
        void run(ServerProcess server, Figures figures) throws IOException;
    }

    Scenario(Comparison comparison) {
        this.comparison = comparison;
    }

    void compare(Contender own, Contender redis) throws IOException {
        comparison.run(own, redis);
    }

    /** Measures one server and then the other, each started with these options. */
    private static Comparison inTurn(Measurement measurement, String... options) {
        return (own, redis) -> {
            for (Contender contender : List.of(own, redis)) {
                try (ServerProcess server = new ServerProcess(contender.program(), options)) {
                    measurement.run(server, contender.figures());
                }
            }
        };
    }

    private static String[] ioThreadOptions() {
        int threads = Math.max(2, Math.min(Runtime.getRuntime().availableProcessors() / 2, 8));
        return new String[] {"--io-threads", Integer.toString(threads), "--io-threads-do-reads", "yes"};
    }

    private static void measureIdle(ServerProcess server, Figures figures) throws IOException {
        figures.add("Start to first PONG, ms", server.startTime().toNanos() / 1e6);
        figures.addResident("at the first PONG", server);
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(15));
        figures.addResident("after 15 idle seconds", server);
    }

    private static void measureStrings(ServerProcess server, Figures figures) throws IOException {
        int keys = 5_000_000;
        Load fill = Load.run(server, 10_000_000, keys, PIPELINE, "-d 32 -t set");
        figures.add("SET over 5M keys", fill);
        figures.add("SET over 5M keys, worst reply ms", fill.worstMillis());
        figures.addResident("after the fill", server);
        figures.add("GET over 5M keys", Load.run(server, 10_000_000, keys, PIPELINE, "-t get"));
        figures.add("Unpipelined GET over 5M keys", Load.run(server, 500_000, keys, 1, "-t get"));
    }

    private static void measureHashes(ServerProcess server, Figures figures) throws IOException {
        Load.send(
                server,
                1_000_000,
                n -> "HSET user:" + n + " name user" + n + " email user" + n + "@example.com age " + n % 90 + " visits "
                        + n % 5000 + " created " + (1_700_000_000 + n));
        figures.addResident("with 1M hashes of 5 fields", server);
    }

    private static void measureZset(ServerProcess server, Figures figures) throws IOException {
        Random scores = new Random(1);
        Load.send(server, 5_000_000, n -> "ZADD board " + scores.nextInt(1_000_000_000) + " player:" + n);
        figures.addResident("with a sorted set of 5M", server);
    }

    private static void measureDrift(ServerProcess server, Figures figures) throws IOException {
        Load.send(server, 1, n -> "CONFIG SET maxmemory 200mb maxmemory-policy allkeys-lru");
        double worstMillis = 0;
        long startNanos = System.nanoTime();
        for (int size : new int[] {40, 200, 1000, 5000, 20_000, 5000, 1000, 200, 40}) {
            // Enough of each size to replace all that was there.
            int requests = 300_000_000 / (size + 50);
            worstMillis = Math.max(
                    worstMillis,
                    Load.run(server, requests, ALL_NEW, PIPELINE, "-d " + size + " -t set")
                            .worstMillis());
        }
        figures.add("Drift, s", (double) (System.nanoTime() - startNanos) / 1e9);
        figures.add("Drift, worst reply ms", worstMillis);
        figures.add("Peak RSS during the drift, MB", (double) server.peakResidentBytes() / 1e6);
        figures.addResident("after the drift", server);
    }

    private static void measureEmbedded(ServerProcess server, Figures figures) throws IOException {
        if (server.program().equals(Programs.own("redis-server"))) {
            Embedding.measure(figures);
        }
    }

    private static void measureIoThreads(ServerProcess server, Figures figures) throws IOException {
        int keys = 1_000_000;
        figures.add("SET with I/O threads", Load.run(server, 3_000_000, keys, PIPELINE, "-d 32 -t set"));
        figures.add("GET with I/O threads", Load.run(server, 3_000_000, keys, PIPELINE, "-t get"));
        figures.add("Unpipelined GET with I/O threads", Load.run(server, 500_000, keys, 1, "-t get"));
    }
}
