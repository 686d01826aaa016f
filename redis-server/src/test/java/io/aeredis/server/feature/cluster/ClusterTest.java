package io.aeredis.server.feature.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.StartupException;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.spi.Ports;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Two masters and a replica of the first, on real sockets. Slot 5061 has the tag {bar}, and 12182 has {foo}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ClusterTest {
    private final List<TestServer> servers =
            Stream.generate(() -> node()).limit(3).toList();
    private final TestClient low = servers.get(0).connect();
    private final TestClient high = servers.get(1).connect();
    private final TestClient replica = servers.get(2).connect();

    private static TestServer node(String... more) {
        List<String> settings = new ArrayList<>(
                List.of("cluster-enabled", "yes", "cluster-ping-interval", "100", "repl-diskless-sync-delay", "0"));
        settings.addAll(List.of(more));
        return new TestServer(settings.toArray(String[]::new));
    }

    @BeforeAll
    void form() {
        low.run("CLUSTER ADDSLOTSRANGE 0 8191");
        high.run("CLUSTER ADDSLOTSRANGE 8192 16383");
        for (TestServer other : servers.subList(1, 3)) {
            low.run("CLUSTER MEET 127.0.0.1 " + other.port() + " " + busPort(other));
        }
        TestServer.await(() -> Stream.of(low, high, replica)
                .allMatch(client -> client.call("CLUSTER INFO").matches("(?s)cluster_state:ok.*known_nodes:3.*")));
        replica.run("CLUSTER REPLICATE " + low.call("CLUSTER MYID"));
        TestServer.await(() -> "up".equals(replica.info("master_link_status")));
    }

    @AfterAll
    void stop() {
        servers.forEach(TestServer::close);
        servers.forEach(server -> assertTrue(server.log().stream().noneMatch(line -> line.contains("Internal error"))));
    }

    private static int busPort(TestServer server) {
        return server.inside(context -> context.services().get(Ports.class).busPort());
    }

    private String at(int node) {
        return " 127.0.0.1:" + servers.get(node).port();
    }

    @Test
    void requestsGoWhereTheirSlotIs() {
        low.expect("CLUSTER KEYSLOT 123456789", ":12739")
                .expect("GET foo", "-MOVED 12182" + at(1))
                .expect("MSET {bar}1 a {bar}2 b", "+OK")
                .expect("MGET bar b", "-CROSSSLOT Keys in request don't hash to the same slot")
                .run("MULTI", "GET bar", "GET b")
                .expect("EXEC", "-CROSSSLOT Keys in request don't hash to the same slot")
                .expect("EXEC", "-ERR EXEC without MULTI");
        replica.expect("GET {bar}1", "-MOVED 5061" + at(0)).run("READONLY");
        TestServer.await(() -> replica.call("GET {bar}1").equals("a"));
        replica.expect("DEL {bar}1", "-MOVED 5061" + at(0)).run("RESET").expect("GET bar", "-MOVED 5061" + at(0));
    }

    @Test
    void scriptsStayOnTheNodeAndIfDeclaredInOneSlot() {
        String body = "redis.call('get', 'bar') return redis.call('get', ARGV[1])\" 0 ";
        low.expect("EVAL \"" + body + "b", "nil");
        assertTrue(low.call("EVAL \"" + body + "foo").startsWith("-ERR Script attempted to access a non local key"));
        assertTrue(low.call("EVAL \"#!lua\\n" + body + "b").startsWith("-ERR Script attempted to access keys that"));
    }

    @Test
    void aSlotMovesWithItsKeysItsWaitersAndItsChannels() {
        String slot = low.call("CLUSTER KEYSLOT a").substring(1);
        TestClient waiter = servers.get(1).connect();
        waiter.send("BLPOP {a}list 0");
        TestClient listener = servers.get(1).connect().run("SSUBSCRIBE a");
        TestServer.await(() -> high.info("blocked_clients").equals("1"));
        low.run("CLUSTER SETSLOT " + slot + " IMPORTING " + high.call("CLUSTER MYID"));
        high.run("MSET {a}1 x {a}2 y", "CLUSTER SETSLOT " + slot + " MIGRATING " + low.call("CLUSTER MYID"))
                .run("MIGRATE 127.0.0.1 " + servers.get(0).port() + " {a}1 0 30000")
                .expect("CLUSTER GETKEYSINSLOT " + slot + " 9", "[{a}2]")
                .expect("GET {a}1", "-ASK " + slot + at(0))
                .expect("MGET {a}1 {a}2", "-TRYAGAIN Multiple keys request during rehashing of slot");
        low.run("ASKING").expect("GET {a}1", "x").expect("GET {a}1", "-MOVED " + slot + at(1));
        low.run("ASKING", "MULTI", "GET {a}1", "GET {a}1").expect("EXEC", "[x, x]");
        high.run("MIGRATE 127.0.0.1 " + servers.get(0).port() + " {a}2 0 30000");
        String assignment = "CLUSTER SETSLOT " + slot + " NODE " + low.call("CLUSTER MYID");
        low.run(assignment).expect("CLUSTER COUNTKEYSINSLOT " + slot, ":2");
        high.run(assignment);
        assertEquals("-MOVED " + slot + at(0), waiter.read());
        assertEquals("[sunsubscribe, a, :0]", listener.read());
    }

    @Test
    void messagesReachEveryNodeOnce() {
        TestClient far = servers.get(1).connect().run("SUBSCRIBE news");
        TestClient near = servers.get(2).connect().run("SUBSCRIBE news", "SSUBSCRIBE bar");
        String large = "x".repeat(300_000);
        low.run("PUBLISH news " + large, "SPUBLISH bar b", "PUBLISH news c");
        assertEquals(List.of("[message, news, " + large + "]", "[message, news, c]"), List.of(far.read(), far.read()));
        near.read();
        assertEquals(List.of("[smessage, bar, b]", "[message, news, c]"), List.of(near.read(), near.read()));
    }

    @Test
    void thereIsOneDatabase() {
        low.expect("SELECT 0", "+OK")
                .expect("SELECT 1", "-ERR SELECT is not allowed in cluster mode")
                .expect("SWAPDB 0 0", "-ERR SWAPDB is not allowed in cluster mode")
                .expect("MOVE bar 1", "-ERR MOVE is not allowed in cluster mode")
                .expect("COPY bar {bar}x DB 1", "-ERR DB index is out of range")
                .expect("SORT bar BY w*", "-ERR BY option of SORT denied in Cluster mode.")
                .expect("REPLICAOF NO ONE", "-ERR REPLICAOF not allowed in cluster mode.");
        assertEquals(
                List.of("cluster", "1", "4"),
                Stream.of("redis_mode", "cluster_enabled", "cluster_connections")
                        .map(low::info)
                        .toList());
    }

    @Test
    void garbageClosesItsLinkAndNoOther() {
        try (TestClient stranger = new TestClient(new InetSocketAddress("127.0.0.1", busPort(servers.get(0))))) {
            stranger.sendRaw("GET / HTTP/1.0\r\n\r\n");
            stranger.expectClosed();
        }
        assertFalse(low.call("CLUSTER NODES").contains("disconnected"));
    }

    @Test
    void theFileKeepsTheNodeAndBelongsToOne(@TempDir Path folder) throws IOException {
        String id;
        try (TestServer first = node("dir", folder.toString())) {
            id = first.connect()
                    .run("CLUSTER ADDSLOTS 1 2 9", "CLUSTER BUMPEPOCH")
                    .call("CLUSTER MYID");
            String refusal = assertThrows(StartupException.class, () -> node("dir", folder.toString()))
                    .getMessage();
            assertTrue(refusal.contains("already used"), refusal);
        }
        try (TestServer second = node("dir", folder.toString())) {
            String line = second.connect().call("CLUSTER NODES");
            assertTrue(line.startsWith(id) && line.endsWith(" 1 connected 1-2 9\n"), line);
        }
        Files.writeString(folder.resolve("nodes.conf"), "damaged\n");
        assertThrows(StartupException.class, () -> node("dir", folder.toString()));
        assertEquals("damaged\n", Files.readString(folder.resolve("nodes.conf")));
    }

    @Test
    void outsideClusterModeTheCommandsSaySo() {
        try (TestServer alone = new TestServer()) {
            TestClient client = alone.connect();
            Stream.of("CLUSTER INFO", "CLUSTER HELP", "CLUSTER KEYSLOT a", "ASKING", "READONLY", "READWRITE")
                    .forEach(command -> client.expect(command, "-ERR This instance has cluster support disabled"));
        }
    }
}
