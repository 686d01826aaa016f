package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Overloads a server that has a heap of 128 MB. */
class SmallHeapIT {
    private static final String MEGABYTE = "x".repeat(1 << 20);
    private static final RespValue OK = new RespValue.Status("OK");

    @Test
    void refusesWritesAtTheCeilingAndLogsAllThatItAccepted() throws IOException {
        try (ServerProcess server = start("--appendonly", "yes", "--enable-debug-command", "yes");
                RespClient client = server.connect()) {
            assertRefused(client.call("SETRANGE", "huge", "400000000", "x"));
            for (int part = 0; part < 16; part++) {
                List<String> request = new ArrayList<>(List.of("SADD", "set"));
                IntStream.range(part * 3000, part * 3000 + 3000)
                        .forEach(n -> request.add(n + MEGABYTE.substring(0, 1000)));
                assertEquals(new RespValue.Int(3000), client.call(request));
            }
            int stored = 0;
            for (RespValue reply = OK; reply.equals(OK); stored++) {
                assertTrue(stored < 128, "the heap cannot hold that many");
                reply = client.call("SET", "key" + stored, MEGABYTE);
            }
            assertTrue(stored > 20, "only " + stored);
            assertRefused(client.call("SET", "small", "1"));
            assertEquals(new RespValue.Bulk(MEGABYTE), client.call("GET", "key0"));
            assertEquals(OK, client.call("SAVE"));
            assertEquals(new RespValue.Int(3), client.call("DEL", "key0", "key1", "key2"));
            assertEquals(OK, client.call("SET", "small", "1"));
            assertRefused(client.call("SUNIONSTORE", "copy", "set"));
            assertRefused(client.call("COPY", "set", "copy"));
            assertEquals(new RespValue.Int(0), client.call("EXISTS", "copy", "huge"));
            RespValue digest = client.call("DEBUG", "DIGEST");
            assertEquals(OK, client.call("DEBUG", "LOADAOF"));
            assertEquals(digest, client.call("DEBUG", "DIGEST"));
            assertFalse(server.log().contains("Internal error"), server.log());
        }
    }

    @Test
    void evictsAtTheCeilingAndOutlastsGreedyClients() throws IOException {
        List<Socket> greedy = new ArrayList<>();
        try (ServerProcess server = start("--maxmemory-policy", "allkeys-lru");
                RespClient client = server.connect()) {
            for (int n = 0; n < 200; n++) {
                assertEquals(OK, client.call("SET", "key" + n, MEGABYTE));
            }
            for (int n = 0; n < 100; n++) {
                greedy.add(new Socket(InetAddress.getLoopbackAddress(), server.port()));
                // Half of them never read their replies, and half never finish their request.
                sendUntilClosed(
                        greedy.get(n),
                        n % 2 == 0
                                ? "GET key199\r\n".repeat(20)
                                : "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$9000000\r\n" + MEGABYTE.repeat(2));
            }
            assertEquals(new RespValue.Status("PONG"), client.call("PING"));
            for (Socket each : greedy) {
                each.close();
            }
            long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
            while (!client.call("INFO", "clients").toString().contains("connected_clients:1\r")
                    || !client.call("SET", "small", "1").equals(OK)) {
                assertTrue(System.nanoTime() < deadline, server.log());
            }
            assertEquals(OK, client.call("SET", "after", MEGABYTE));
            assertTrue(((RespValue.Int) client.call("DBSIZE")).value() > 20, server.log());
            assertFalse(server.log().contains("Internal error"), server.log());
        }
    }

    private static ServerProcess start(String... options) throws IOException {
        return new ServerProcess(Programs.own("redis-server"), Map.of("JAVA_OPTS", "-Xmx128m"), options);
    }

    private static void sendUntilClosed(Socket client, String bytes) throws IOException {
        try {
            client.getOutputStream().write(bytes.getBytes(StandardCharsets.US_ASCII));
        } catch (IOException closedByTheServer) {
            client.close();
        }
    }

    private static void assertRefused(RespValue reply) {
        assertTrue(reply instanceof RespValue.Failure failure && failure.text().startsWith("OOM "), reply.toString());
    }

    @Test
    void aScriptThatAllocatesWithoutEndFailsAlone() throws IOException {
        try (ServerProcess server = start();
                RespClient client = server.connect()) {
            assertEquals(OK, client.call("SET", "kept", MEGABYTE));
            for (String script : List.of(
                    "local t = {} while true do t[#t + 1] = {} end",
                    "local s = 'x' while true" + " do s = s .. s end",
                    "local t = {} while true do t[#t + 1] = redis.call('get', 'kept') end")) {
                RespValue reply = client.call("EVAL", script, "0");
                assertTrue(reply.toString().contains("not enough memory"), reply::toString);
                assertEquals(OK, client.call("SET", "small", "1"));
            }
            assertEquals(new RespValue.Bulk(MEGABYTE), client.call("GET", "kept"));
        }
    }
}
