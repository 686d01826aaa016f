package io.aeredis.it.benchmark;

import static io.aeredis.it.benchmark.Scenario.PIPELINE;

import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.util.List;

/**
 * The everyday workloads, one after the other on one server of each kind, so that its compiled code has to suit them
 * all. The two take turns at each workload, since a shared machine's speed drifts from minute to minute.
 */
final class Workloads {
    private static final int RANGE = 1_000_000;
    private static final int REQUESTS = 2_000_000;

    /** So many values of 16 kB take 330 MB. */
    private static final int LARGE_RANGE = 20_000;

    private static final Workload EVICTING =
            new Workload("SET with eviction", 2, Scenario.ALL_NEW, PIPELINE, "-d 100 -t set");

    /** A name, by how much its requests are fewer than the usual number, and what redis-benchmark is told. */
    private record Workload(String name, int divisor, int range, int pipeline, String command) {
        Workload(String name, int divisor, String command) {
            this(name, divisor, RANGE, PIPELINE, command);
        }

        Load runOn(ServerProcess server, int usualRequests) throws IOException {
            return Load.run(server, usualRequests / divisor, range, pipeline, command);
        }
    }

    private Workloads() {}

    static void compare(Contender own, Contender redis) throws IOException {
        try (ServerProcess ownServer = new ServerProcess(own.program());
                ServerProcess redisServer = new ServerProcess(redis.program())) {
            List<ServerProcess> servers = List.of(ownServer, redisServer);
            // A short pass first, so that the figures are not those of the compiler at work.
            runAll(servers, List.of(new Figures(), new Figures()), REQUESTS / 4);
            runAll(servers, List.of(own.figures(), redis.figures()), REQUESTS);
        }
    }

    private static void runAll(List<ServerProcess> servers, List<Figures> figures, int requests) throws IOException {
        sendToAll(servers, "CONFIG SET maxmemory 0");
        // A script is named by its digest, so both servers take the same request.
        Scripts.callOfTwoCalls(servers.get(1));
        for (List<Workload> group : groups(Scripts.callOfTwoCalls(servers.get(0)))) {
            sendToAll(servers, "FLUSHALL SYNC");
            for (Workload work : group) {
                runOnEach(servers, figures, work, requests);
            }
        }
        sendToAll(servers, "FLUSHALL SYNC");
        sendToAll(servers, "CONFIG SET maxmemory 50mb maxmemory-policy allkeys-lru");
        for (ServerProcess server : servers) {
            EVICTING.runOn(server, REQUESTS / 2);
        }
        runOnEach(servers, figures, EVICTING, requests);
    }

    private static void runOnEach(List<ServerProcess> servers, List<Figures> figures, Workload work, int requests)
            throws IOException {
        for (int i = 0; i < servers.size(); i++) {
            figures.get(i).addWorkload(work.name, work.runOn(servers.get(i), requests));
        }
    }

    private static void sendToAll(List<ServerProcess> servers, String command) throws IOException {
        for (ServerProcess server : servers) {
            Load.send(server, 1, n -> command);
        }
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
