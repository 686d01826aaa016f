package io.aeredis.it.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Installed;
import io.aeredis.it.Programs;
import io.aeredis.it.ServerProcess;
import io.aeredis.it.persistence.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A server process that can be a master or a replica, and a connection to it. */
final class Node implements AutoCloseable {
    interface Condition {
        boolean holds() throws IOException;
    }

    private static final String OPTIONS =
            "--enable-debug-command yes --repl-diskless-sync-delay 0 --repl-backlog-size 64mb";

    final ServerProcess server;
    RespClient client;

    private Node(Path program, String options) throws IOException {
        server = new ServerProcess(program, (OPTIONS + " " + options).split(" "));
        client = server.connect();
    }

    static Node redis(String options) throws IOException {
        return new Node(Installed.program("redis-server"), options);
    }

    static Node redis74(String options) throws IOException {
        return new Node(Installed.laterRedis("7.4"), options);
    }

    /** It writes snapshots that Redis 7.0 can read. */
    static Node own(String options) throws IOException {
        return new Node(Programs.own("redis-server"), "--rdb-version 10 " + options);
    }

    static void await(String what, Condition condition) throws IOException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(90);
        while (!condition.holds()) {
            assertTrue(System.nanoTime() < deadline, "Waited in vain until " + what);
            LockSupport.parkNanos(10_000_000);
        }
    }

    void reconnect() throws IOException {
        client.close();
        client = server.connect();
    }

    RespValue run(String command) throws IOException {
        RespValue reply = client.call(command.split(" ", -1));
        assertFalse(reply instanceof RespValue.Failure, () -> command + ": " + reply);
        return reply;
    }

    /** Returns a field of INFO, or the empty text. */
    String info(String field) throws IOException {
        Matcher line = Pattern.compile("\n" + field + ":(.*)").matcher(((RespValue.Bulk) run("INFO")).text());
        return line.find() ? line.group(1) : "";
    }

    long count(String field) throws IOException {
        return Long.parseLong(info(field));
    }

    void follow(int port) throws IOException {
        run("REPLICAOF 127.0.0.1 " + port);
    }

    boolean isLinked() throws IOException {
        return info("master_link_status").equals("up");
    }

    /** Waits until this replica has all of the master's stream, and checks that it then has the same data. */
    void assertCopyOf(Node master) throws IOException {
        await(
                "the replica has caught up",
                () -> isLinked()
                        && info("master_replid").equals(master.info("master_replid"))
                        && info("master_repl_offset").equals(master.info("master_repl_offset")));
        Map<String, List<String>> expected = Samples.describe(master.client);
        Map<String, List<String>> actual = Samples.describe(client);
        assertEquals(expected.keySet(), actual.keySet());
        expected.forEach((key, content) -> assertEquals(propagated(content), propagated(actual.get(key)), key));
        assertEquals(master.run("FCALL_RO answer 0"), run("FCALL_RO answer 0"));
        assertEquals(0, count("unexpected_error_replies"), server.log());
    }

    /** Redis does not propagate how many entries a group has read, so its own replicas differ in that too. */
    private static List<String> propagated(List<String> facts) {
        return IntStream.range(0, facts.size())
                .filter(i -> i == 0 || !Set.of("entries-read", "lag").contains(facts.get(i - 1)))
                .mapToObj(facts::get)
                .toList();
    }

    @Override
    public void close() throws IOException {
        try (server) {
            client.close();
        }
    }
}
