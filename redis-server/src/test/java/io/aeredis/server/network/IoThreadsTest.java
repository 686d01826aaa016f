package io.aeredis.server.network;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IoThreadsTest {
    private static final int CLIENTS = 8;

    private static TestServer start(String... more) {
        return new TestServer(Stream.concat(Stream.of("io-threads", "3", "io-threads-do-reads", "yes"), Stream.of(more))
                .toArray(String[]::new));
    }

    private static List<TestClient> connectMany(TestServer server) {
        return Stream.generate(() -> server.connect().expect("PING", "+PONG"))
                .limit(CLIENTS)
                .toList();
    }

    /** Sends while the loop is held, so that all requests arrive in one turn. */
    private static void sendAtOnce(TestServer server, List<TestClient> clients, IntFunction<String> requests) {
        server.inside(context -> {
            IntStream.range(0, clients.size()).forEach(i -> clients.get(i).sendRaw(requests.apply(i)));
            return null;
        });
    }

    @Test
    void pipelinesKeepTheirOrderAndTheThreadsEndWithTheServer() {
        List<Thread> helpers;
        try (TestServer server = start()) {
            List<TestClient> clients = connectMany(server);
            String large = "x".repeat(300_000);
            clients.get(0).run("SET large " + large);
            for (int round = 0; round < 20; round++) {
                sendAtOnce(server, clients, i -> ("INCR n" + i + "\r\n").repeat(50) + "GET large\r\n");
                for (TestClient client : clients) {
                    for (int n = 1; n <= 50; n++) {
                        assertEquals(":" + (round * 50 + n), client.read());
                    }
                    assertEquals(large, client.read());
                }
            }
            assertNotEquals("0", clients.get(0).info("io_threaded_reads_processed"));
            assertNotEquals("0", clients.get(0).info("io_threaded_writes_processed"));
            helpers = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().startsWith("aeredis-io-"))
                    .toList();
            assertEquals(2, helpers.size());
            TestServer.await(() -> helpers.stream().allMatch(thread -> thread.getState() == Thread.State.WAITING));
        }
        assertTrue(helpers.stream().noneMatch(Thread::isAlive));
    }

    @Test
    void aProtocolErrorComesAfterTheRepliesBeforeIt() {
        try (TestServer server = start()) {
            List<TestClient> clients = connectMany(server);
            sendAtOnce(server, clients, i -> "PING\r\n".repeat(i) + "*1\r\n$x\r\n");
            for (int i = 0; i < CLIENTS; i++) {
                for (int n = 0; n < i; n++) {
                    assertEquals("+PONG", clients.get(i).read());
                }
                assertEquals(
                        "-ERR Protocol error: invalid bulk length",
                        clients.get(i).read());
                clients.get(i).expectClosed();
            }
        }
    }

    @Test
    void aSlowScriptServesThoseWhoWereReadWithIt() {
        try (TestServer server = start("busy-reply-threshold", "10")) {
            List<TestClient> clients = connectMany(server);
            sendAtOnce(server, clients, i -> i == 0 ? "EVAL 'while true do end' 0\r\nPING\r\n" : "GET k\r\n");
            clients.stream().skip(1).forEach(client -> assertTrue(client.read().matches("nil|-BUSY.*")));
            TestServer.await(() -> clients.get(1).call("SCRIPT KILL").equals("+OK"));
            assertTrue(clients.get(0).read().startsWith("-ERR Script killed"));
            assertEquals("+PONG", clients.get(0).read());
        }
    }

    @Test
    void noReplyLeavesBeforeItsWriteIsInTheLog(@TempDir Path folder) throws IOException {
        try (TestServer server = start("dir", folder.toString(), "appendonly", "yes")) {
            List<TestClient> clients = connectMany(server);
            clients.get(0).run("DEBUG AOF-FLUSH-SLEEP 100000");
            sendAtOnce(server, clients, i -> "SET key" + i + " v\r\n");
            for (int i = 0; i < CLIENTS; i++) {
                assertEquals("+OK", clients.get(i).read());
                assertTrue(Files.readString(folder.resolve("appendonlydir/appendonly.aof.1.incr.aof"))
                        .contains("key" + i));
            }
        }
    }
}
