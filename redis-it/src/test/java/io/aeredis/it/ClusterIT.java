package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.server.RedisServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Clusters of these servers and of Redis, set up and changed by Redis's own redis-cli. */
class ClusterIT {
    private static final int TIMEOUT_MILLIS = 2000;
    private static final List<String> SETTINGS = List.of(
            "cluster-enabled", "yes", "cluster-node-timeout", "" + TIMEOUT_MILLIS, "repl-diskless-sync-delay", "0");

    private final Deque<AutoCloseable> running = new ConcurrentLinkedDeque<>();
    private final Map<Integer, RespClient> clients = new HashMap<>();
    private final Path cli = Installed.program("redis-cli");

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable each : running) {
            each.close();
        }
    }

    @Test
    void reshardingUnderWritesLosesNoKey() throws IOException {
        List<Integer> ports = List.of(embedded(), embedded(), embedded());
        create(ports);
        AtomicBoolean moving = new AtomicBoolean(true);
        CompletableFuture<Integer> writer = CompletableFuture.supplyAsync(() -> {
            Map<Integer, RespClient> own = new HashMap<>();
            int count = 0;
            for (; moving.get() || count < 2000; count++) {
                routed(own, ports.get(0), "INCR key" + count % 2000);
            }
            return count;
        });
        try {
            reshard(ports.get(0), ports.get(1), 500);
            reshard(ports.get(1), ports.get(2), 300);
        } finally {
            moving.set(false);
        }
        int count = writer.join();
        for (int i = 0; i < 2000; i++) {
            assertEquals("" + (count + 1999 - i) / 2000, routed(clients, ports.get(0), "GET key" + i));
        }
        assertEquals(
                2000,
                ports.stream()
                        .mapToInt(port -> Integer.parseInt(call(port, "DBSIZE")))
                        .sum());
    }

    @Test
    void aMixedClusterMovesSlotsAndFailsOverBothWays() throws IOException {
        Path redis = Installed.program("redis-server");
        ServerProcess theirs = process(redis);
        int ours = embedded();
        int third = embedded();
        create(List.of(theirs.port(), ours, third));
        int ourReplica = replicaOf(theirs.port(), embedded());
        int theirReplica = replicaOf(ours, process(redis).port());
        awaitAgreement(List.of(theirs.port(), ours, third, ourReplica, theirReplica));
        IntStream.range(0, 1000).forEach(i -> routed(clients, third, "SET key" + i + " " + i));
        reshard(theirs.port(), ours, 100);
        reshard(ours, theirs.port(), 200);

        for (int successor : List.of(theirReplica, ours, ourReplica, theirs.port())) {
            awaitCopy(successor);
            failOverTo(successor);
            awaitAgreement(List.of(theirs.port(), ours, third, ourReplica, theirReplica));
        }
        awaitCopy(ourReplica);
        theirs.process().destroyForcibly();
        await("our replica has replaced Redis", () -> isMaster(ourReplica), 20);
        awaitAgreement(List.of(ours, third, ourReplica, theirReplica));
        awaitCopy(theirReplica);
        assertThrows(UncheckedIOException.class, () -> call(ours, "SHUTDOWN NOSAVE NOW"));
        await("Redis has replaced our master", () -> isMaster(theirReplica), 20);
        awaitAgreement(List.of(third, ourReplica, theirReplica));
        IntStream.range(0, 1000).forEach(i -> assertEquals("" + i, routed(clients, third, "GET key" + i)));
    }

    @Test
    void writesResumeAfterAMasterIsKilled() throws IOException {
        ServerProcess victim = process(Programs.own("redis-server"));
        List<Integer> masters = List.of(victim.port(), embedded(), embedded());
        create(masters);
        int replica = replicaOf(victim.port(), embedded());
        awaitAgreement(List.of(masters.get(0), masters.get(1), masters.get(2), replica));
        awaitCopy(replica);
        call(victim.port(), "SET bar 1");
        assertEquals("1", call(victim.port(), "WAIT 1 30000"));
        victim.process().destroyForcibly().onExit().join();
        await("the replica has taken over", () -> isMaster(replica), 20);
        awaitAgreement(List.of(masters.get(1), masters.get(2), replica));
        assertEquals("2", routed(clients, masters.get(1), "INCR bar"));
    }

    /** An attempt lapses after five seconds, which a busy machine can need, and is then made again. */
    private void failOverTo(int replica) {
        for (int attempt = 0; attempt < 5; attempt++) {
            assertEquals("OK", call(replica, "CLUSTER FAILOVER"));
            long lapses = System.nanoTime() + TimeUnit.SECONDS.toNanos(10);
            await("it is a master", () -> isMaster(replica) || System.nanoTime() > lapses, 20);
            if (isMaster(replica)) {
                return;
            }
        }
        throw new AssertionError("No failover: " + call(replica, "CLUSTER NODES"));
    }

    private boolean isMaster(int port) {
        return call(port, "INFO").contains("role:master");
    }

    private int embedded() {
        RedisServer.Builder builder =
                RedisServer.builder().setting("bind", "127.0.0.1").setting("rdb-version", "10");
        for (int i = 0; i < SETTINGS.size(); i += 2) {
            builder.setting(SETTINGS.get(i), SETTINGS.get(i + 1));
        }
        RedisServer server = builder.start();
        running.push(server);
        return server.port();
    }

    private ServerProcess process(Path program) throws IOException {
        List<String> options = new ArrayList<>(List.of("--cluster-port", "" + ServerProcess.freePort()));
        for (int i = 0; i < SETTINGS.size(); i += 2) {
            options.addAll(List.of("--" + SETTINGS.get(i), SETTINGS.get(i + 1)));
        }
        ServerProcess server = new ServerProcess(program, options.toArray(String[]::new));
        running.push(server);
        return server;
    }

    private void manage(String words) throws IOException {
        Run run = Run.of(cli, ("--cluster " + words + " --cluster-yes").split(" ", -1));
        assertEquals(0, run.exitCode(), run.output());
    }

    private void create(List<Integer> ports) throws IOException {
        manage("create" + ports.stream().map(port -> " 127.0.0.1:" + port).collect(Collectors.joining()));
        awaitAgreement(ports);
    }

    private int replicaOf(int master, int port) {
        Matcher self = Pattern.compile("@(\\d+)\\S* myself").matcher(call(master, "CLUSTER NODES"));
        assertTrue(self.find());
        call(port, "CLUSTER MEET 127.0.0.1 " + master + " " + self.group(1));
        await(
                "it knows its master",
                () -> call(port, "CLUSTER REPLICATE " + id(master)).equals("OK"),
                20);
        return port;
    }

    private void reshard(int from, int to, int slots) throws IOException {
        await("all is in order", () -> isInOrder(from), 100);
        manage("reshard 127.0.0.1:" + from + " --cluster-from " + id(from) + " --cluster-to " + id(to)
                + " --cluster-slots " + slots);
    }

    private boolean isInOrder(int port) {
        try {
            return Run.of(cli, "--cluster", "check", "127.0.0.1:" + port).exitCode() == 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String id(int port) {
        return call(port, "CLUSTER MYID");
    }

    private void awaitCopy(int replica) {
        await("the replica is linked", () -> call(replica, "INFO").contains("master_link_status:up"), 20);
    }

    /** Waits until all are up and give each node the same master and slots. */
    private void awaitAgreement(List<Integer> ports) {
        await(
                "all agree",
                () -> ports.stream().allMatch(port -> call(port, "CLUSTER INFO").contains("state:ok"))
                        && ports.stream()
                                        .map(port -> call(port, "CLUSTER NODES")
                                                .lines()
                                                .map(line -> line.replaceFirst(" \\S+ \\S+ (\\S+) .*connected", " $1"))
                                                .sorted()
                                                .toList())
                                        .distinct()
                                        .count()
                                == 1,
                20);
    }

    private static void await(String what, BooleanSupplier condition, long periodMillis) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
        while (!condition.getAsBoolean()) {
            assertTrue(System.nanoTime() < deadline, "Waited in vain until " + what);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(periodMillis));
        }
    }

    private String call(int port, String command) {
        return call(clients, port, command);
    }

    /** Follows redirections, and fails on any other error. */
    private String routed(Map<Integer, RespClient> connections, int firstPort, String command) {
        String reply = call(connections, firstPort, command);
        for (int hop = 0; hop < 1000 && (reply.startsWith("-MOVED") || reply.startsWith("-ASK")); hop++) {
            int port = Integer.parseInt(reply.substring(reply.lastIndexOf(':') + 1));
            if (reply.startsWith("-ASK")) {
                call(connections, port, "ASKING");
            }
            reply = call(connections, port, command);
        }
        assertFalse(reply.startsWith("-"), reply);
        return reply;
    }

    private String call(Map<Integer, RespClient> connections, int port, String command) {
        try {
            if (!connections.containsKey(port)) {
                connections.put(port, ServerProcess.connect(port));
                running.push(connections.get(port));
            }
            RespValue reply = connections.get(port).call(command.split(" ", -1));
            if (reply instanceof RespValue.Failure failure) {
                return "-" + failure.text();
            } else if (reply instanceof RespValue.Status status) {
                return status.text();
            } else if (reply instanceof RespValue.Int number) {
                return Long.toString(number.value());
            }
            return reply instanceof RespValue.Bulk bulk ? bulk.text() : reply.toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
