package io.aeredis.it.benchmark;

import static io.aeredis.it.benchmark.Scenario.PIPELINE;

import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.util.List;

/** The everyday workloads, one after the other on one server, so that its compiled code has to suit them all. */
final class Workloads {
    private static final int RANGE = 1_000_000;
    private static final int REQUESTS = 2_000_000;

    /** So many values of 16 kB take 330 MB. */
    private static final int LARGE_RANGE = 20_000;

    /** A name, by how much its requests are fewer than the usual number, and what redis-benchmark is told. */
    private record Workload(String name, int divisor, int range, int pipeline, String command) {
        Workload(String name, int divisor, String command) {
            this(name, divisor, RANGE, PIPELINE, command);
        }
    }

    private Workloads() {}

    static void measure(ServerProcess server, Figures figures) throws IOException {
        // A short pass first, so that the figures are not those of the compiler at work.
        runAll(server, new Figures(), REQUESTS / 4);
        runAll(server, figures, REQUESTS);
    }

    private static void runAll(ServerProcess server, Figures figures, int requests) throws IOException {
        Load.send(server, 1, n -> "CONFIG SET maxmemory 0");
        for (List<Workload> group : groups(Scripts.callOfTwoCalls(server))) {
            Load.send(server, 1, n -> "FLUSHALL SYNC");
            for (Workload work : group) {
                figures.addWorkload(
                        work.name, Load.run(server, requests / work.divisor, work.range, work.pipeline, work.command));
            }
        }
        Load.send(server, 1, n -> "FLUSHALL SYNC");
        Load.send(server, 1, n -> "CONFIG SET maxmemory 50mb maxmemory-policy allkeys-lru");
        Load.run(server, REQUESTS / 4, Scenario.ALL_NEW, PIPELINE, "-d 100 -t set");
        figures.addWorkload(
                "SET with eviction", Load.run(server, requests / 2, Scenario.ALL_NEW, PIPELINE, "-d 100 -t set"));
    }

    /** The workloads of a group share their data. */
    private static List<List<Workload>> groups(String script) {
        return List.of(
                List.of(
                        new Workload("SET", 1, "-t set"),
                        new Workload("GET", 1, "-t get"),
                        new Workload("Unpipelined GET", 10, RANGE, 1, "-t get"),
                        new Workload("MSET of 10", 8, "-t mset"),
                        new Workload("INCR", 1, "-t incr")),
                List.of(
                        new Workload("SET of 16 kB", 20, LARGE_RANGE, PIPELINE, "-d 16384 -t set"),
                        new Workload("GET of 16 kB", 20, LARGE_RANGE, PIPELINE, "-t get")),
                List.of(
                        new Workload("LPUSH", 1, "LPUSH list element:__rand_int__"),
                        new Workload("LRANGE of 100", 10, "LRANGE list 0 99"),
                        new Workload("LPOP", 1, "LPOP list"),
                        new Workload("SADD", 1, "SADD set element:__rand_int__"),
                        new Workload("HSET", 1, "HSET hash element:__rand_int__ value"),
                        new Workload("ZADD", 4, "ZADD zset __rand_int__ element:__rand_int__"),
                        new Workload("XADD", 1, "XADD stream * field __rand_int__")),
                List.of(new Workload("Script of two calls", 4, script)));
    }
}
