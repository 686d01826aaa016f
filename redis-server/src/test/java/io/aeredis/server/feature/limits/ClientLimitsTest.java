package io.aeredis.server.feature.limits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.spi.FeatureContext;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ClientLimitsTest extends CommandTestBase {
    @Test
    void oneClientTooManyIsTurnedAway() {
        client.run("CONFIG SET maxclients 1");
        TestClient extra = server.connect();
        assertEquals("-ERR max number of clients reached", extra.read());
        extra.expectClosed();
        assertEquals("1", client.info("rejected_connections"));
    }

    @Test
    void onlyIdleClientsTimeOut() {
        TestClient idle = server.connect().run("PING");
        TestClient blocked = blockedOn("BLPOP l 0");
        client.run("CONFIG SET timeout 5", "SUBSCRIBE c");
        server.advanceMillis(6000);
        idle.expectClosed();
        server.connect().expect("PUBLISH c m", ":1").run("RPUSH l a");
        assertEquals("[l, a]", blocked.read());
    }

    @Test
    void beforeLoginOnlySmallRequestsAreRead() {
        client.run("CONFIG SET requirepass secret");
        Map.of("*11\r\n", "multibulk", "*1\r\n$16385\r\n", "bulk").forEach((request, kind) -> {
            TestClient stranger = server.connect();
            stranger.sendRaw(request);
            assertEquals("-ERR Protocol error: unauthenticated " + kind + " length", stranger.read());
        });
        TestClient member = server.connect();
        member.sendRaw("AUTH secret\r\n*11\r\n" + "$3\r\nDEL\r\n".repeat(11));
        assertEquals(List.of("+OK", ":0"), List.of(member.read(), member.read()));
    }

    @Test
    void tooMuchInputClosesTheClient() {
        client.run("CONFIG SET client-query-buffer-limit 1mb");
        TestClient sender = server.connect();
        sender.sendRaw("*1\r\n$2000000\r\n" + "x".repeat(1 << 20));
        sender.expectClosed();
    }

    @Test
    void theHardLimitClosesWithoutAReplyAndOnlyItsClass() {
        client.run("SETRANGE k 200000 v", "CONFIG SET client-output-buffer-limit \"pubsub 1 0 0\"", "GET k");
        client.run("CONFIG SET client-output-buffer-limit \"normal 100k 0 0\"")
                .expect(
                        "CONFIG GET client-output-buffer-limit",
                        "[client-output-buffer-limit, normal 100000 0 0 slave 268435456 67108864 60 pubsub 1 0 0]");
        TestClient reader = server.connect();
        reader.send("GET k");
        reader.expectClosed();
    }

    @Test
    void aSlowReaderHoldsUpNobodyAndMeetsTheSoftLimitInTime() {
        client.run("SETRANGE k 1000000 v", "CONFIG SET client-output-buffer-limit \"normal 0 1mb 10\"");
        server.connect().sendRaw("GET k\r\n".repeat(40));
        TestServer.await(() -> client.call("CLIENT LIST").contains("events=rw"));
        assertEquals("2", client.info("connected_clients"));
        server.advanceMillis(11_000);
        TestServer.await(() -> client.info("connected_clients").equals("1"));
    }

    @Test
    void sharedOutputCountsForAReplica() {
        TestClient replica = server.connect();
        long id = Long.parseLong(replica.call("CLIENT ID").substring(1));
        server.inside(context -> {
            Client link = context.clients().find(id).orElseThrow();
            link.set(ClientFlag.REPLICA, true);
            link.setSharedOutput(() -> 256 << 20);
            return link;
        });
        replica.expectClosed();
    }

    @Test
    void theLargestClientThatMayBeEvictedGoesFirst() {
        TestClient spared = holding(3_000_000, "on");
        TestClient large = holding(2_000_000, "off");
        TestClient small = holding(500_000, "off");
        client.run("CONFIG SET maxmemory-clients 4mb");
        large.expectClosed();
        spared.run("DISCARD");
        small.run("DISCARD");
        assertEquals("1", client.info("evicted_clients"));
    }

    @Test
    void namesCountUntilTheyAreGivenUp() {
        TestClient other = server.connect();
        long id = Long.parseLong(other.call("CLIENT ID").substring(1));
        Function<FeatureContext, Long> memory =
                context -> context.clients().find(id).orElseThrow().memoryBytes();
        for (String command : List.of("WATCH", "SUBSCRIBE", "CLIENT TRACKING on BCAST PREFIX")) {
            other.run(command + " " + "n".repeat(5000));
            assertTrue(server.inside(memory) > 5000, command);
            other.run("RESET");
            assertEquals(0, server.inside(memory), command);
        }
    }

    @Test
    void buffersFollowTheirUse() {
        TestClient other = server.connect().run("SETRANGE k 30000 v", "GET k");
        TestServer.await(() -> other.call("CLIENT INFO").contains("rbs=16384"));
        other.sendRaw("*1\r\n$1000000\r\n" + "x".repeat(300_000));
        TestServer.await(() -> client.call("CLIENT LIST").contains("qbuf=300000 "));
        server.advanceMillis(6000);
        TestServer.await(() -> client.call("CLIENT LIST").matches("(?s).*qbuf=300000 qbuf-free=0 [^\n]*rbs=1024 .*"));
    }

    @Test
    void anEndlessPipelineHoldsUpNobody() throws InterruptedException {
        TestClient flooder = server.connect();
        AtomicBoolean done = new AtomicBoolean();
        flooder.send("CLIENT REPLY OFF");
        String batch = "INCR n\r\n".repeat(10_000);
        Thread flood = new Thread(() -> {
            while (!done.get()) {
                flooder.sendRaw(batch);
            }
        });
        flood.start();
        Set<String> seen = new HashSet<>();
        try {
            TestServer.await(() -> seen.add(client.call("GET n")) && seen.size() > 5);
        } finally {
            done.set(true);
            flood.join();
        }
        client.expect("CLIENT KILL TYPE normal", ":1");
    }

    @Test
    void aRequestLargerThanTheLimitDoesNotRun() {
        client.run("CONFIG SET maxmemory-clients 200k");
        TestClient sender = server.connect();
        assertThrows(UncheckedIOException.class, () -> sender.call("SET k " + "x".repeat(300_000)));
        client.expect("EXISTS k", ":0");
    }

    private TestClient holding(int bytes, String noEvict) {
        return server.connect().run("CLIENT NO-EVICT " + noEvict, "MULTI", "ECHO " + "x".repeat(bytes));
    }
}
