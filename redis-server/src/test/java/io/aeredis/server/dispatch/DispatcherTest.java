package io.aeredis.server.dispatch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.set.SetValue;
import io.aeredis.server.RedisServer;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.spi.FeatureContext;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DispatcherTest {
    private final TestServer server = new TestServer(DispatcherTest::declareFaultyCommands);
    private final TestClient client = server.connect();

    private static void declareFaultyCommands(FeatureContext context) {
        context.commands("test")
                .add("broken", 2, "key")
                .summary("Fails halfway through.")
                .runs(call -> {
                    call.reply().array(2);
                    call.writeOrCreate(1, SetValue.class);
                    call.keyspace().draft(SetValue.class).add(call.arg(1));
                    throw new IllegalStateException("a bug");
                });
        context.commands("test")
                .add("slowget", 2, "key")
                .summary("Reads a key twice, with time passing.")
                .runs(call -> {
                    call.reply().array(2);
                    call.reply().flag(call.database().read(call.arg(1)) != null);
                    context.log().notice("between the reads");
                    TestServer.await(() -> context.loop().clock().epochMillis() > TestServer.START_MILLIS);
                    call.reply().flag(call.database().read(call.arg(1)) != null);
                });
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void aBugInAHandlerCostsOneReplyAndLeavesNothing() {
        client.expect("BROKEN k", "-ERR internal error in 'broken', see the server's log")
                .expect("DBSIZE", ":0");
        assertEquals("0", client.info("used_memory_dataset"));
        assertTrue(server.log().stream().anyMatch(line -> line.contains("IllegalStateException: a bug\n\tat ")));
    }

    @Test
    void timeStandsStillDuringACommand() {
        client.run("SET k v PX 10").send("SLOWGET k");
        TestServer.await(() -> server.log().contains("between the reads"));
        server.advanceMillis(1000);
        assertEquals("[:1, :1]", client.read());
        client.expect("GET k", "nil");
    }

    @Test
    void unknownCommandsGetRedissText() {
        client.expect("nosuch a \"b\\r\\nc\"", "-ERR unknown command 'nosuch', with args beginning with: 'a' 'b  c' ")
                .expect("client nosuch", "-ERR unknown subcommand 'nosuch'. Try CLIENT HELP.")
                .expect("client", "-ERR wrong number of arguments for 'client' command")
                .expect("Client SetName", "-ERR wrong number of arguments for 'client|setname' command");
        assertEquals("count=4", client.info("errorstat_ERR"));
    }

    @Test
    void aProtocolErrorClosesThatConnectionOnly() {
        TestClient garbled = server.connect();
        garbled.sendRaw("SET k v\r\n*1\r\n$x\r\nDEL k\r\n");
        assertEquals("+OK", garbled.read());
        assertEquals("-ERR Protocol error: invalid bulk length", garbled.read());
        garbled.expectClosed();
        client.expect("GET k", "v");
    }

    @Test
    void aClientThatDoesNotReadHoldsNobodyUp() {
        client.run("SETRANGE big 1000000 x");
        TestClient slow = server.connect();
        slow.sendRaw("GET big\r\n".repeat(50) + "INCR done\r\n");
        TestServer.await(() -> client.call("GET done").equals("1"));
        for (int i = 0; i < 50; i++) {
            assertEquals(1_000_001, slow.read().length());
        }
        assertEquals(":1", slow.read());
    }

    @Test
    void tooMuchInputClosesTheClient() {
        client.run("CONFIG SET client-query-buffer-limit 1mb");
        TestClient greedy = server.connect();
        greedy.sendRaw("*2\r\n$4\r\nECHO\r\n$9000000\r\n" + "x".repeat(1 << 20));
        greedy.expectClosed();
        client.expect("PING", "+PONG");
    }

    @Test
    void getAndSetAllocateNothing() throws IOException {
        int commands = 20_000;
        try (RedisServer plain = RedisServer.builder().start();
                TestClient busy = new TestClient(new InetSocketAddress("127.0.0.1", plain.port()))) {
            long allocated = 0;
            for (int round = 0; round < 2; round++) {
                allocated = -allocatedByServers();
                for (int sent = 0; sent < commands; sent += 100) {
                    busy.sendRaw("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$1\r\nv\r\n*2\r\n$3\r\nGET\r\n$1\r\nk\r\n".repeat(50));
                    IntStream.range(0, 100).forEach(unused -> busy.read());
                }
                allocated += allocatedByServers();
            }
            // The smallest object has 16 bytes. What is left belongs to the JDK's selector and to periodic work.
            assertTrue(allocated < 8L * commands, allocated + " bytes");
        }
    }

    private static long allocatedByServers() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("aeredis"))
                .mapToLong(thread -> threads.getThreadAllocatedBytes(thread.getId()))
                .sum();
    }

    @Test
    void aPipelineOverLargeTablesFindsWhatItStored() {
        int count = 6000;
        for (String request : List.of(
                "SET k# v|+OK",
                "HSET h f# 1|:1",
                "ZADD z NX # m#|:1",
                "SADD s m#|:1",
                "GET k#|v",
                "HINCRBY h f# 1|:2",
                "ZREM z m#|:1",
                "SISMEMBER s m#|:1")) {
            String[] commandAndReply = request.split("\\|");
            client.sendRaw(IntStream.range(0, count)
                    .mapToObj(n -> commandAndReply[0].replace("#", Integer.toString(n)) + "\r\n")
                    .collect(Collectors.joining()));
            IntStream.range(0, count).forEach(unused -> assertEquals(commandAndReply[1], client.read(), request));
        }
        client.expect("GET k5999", "v").expect("HGET h f5999", "2").expect("EXISTS z", ":0");
    }
}
