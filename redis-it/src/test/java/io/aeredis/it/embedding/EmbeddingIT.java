package io.aeredis.it.embedding;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Installed;
import io.aeredis.it.ServerProcess;
import io.aeredis.server.CommandFilter;
import io.aeredis.server.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Uses nothing of the server but its exported API. */
class EmbeddingIT {
    private static final RespValue OK = new RespValue.Status("OK");

    @Test
    void keysExpireByTheGivenClock() throws IOException {
        AtomicReference<Instant> now = new AtomicReference<>(Instant.parse("2030-01-01T00:00:00Z"));
        try (RedisServer server = RedisServer.builder().clock(now::get).start();
                RespClient client = ServerProcess.connect(server.port())) {
            client.call("SET", "k", "v", "EX", "3600");
            now.updateAndGet(time -> time.plusSeconds(3599));
            assertEquals(new RespValue.Int(1), client.call("TTL", "k"));
            now.updateAndGet(time -> time.plusSeconds(2));
            assertEquals(RespValue.Nil.BULK, client.call("GET", "k"));
        }
    }

    @Test
    void theBuilderTakesDirectivesOfSeveralWords() throws IOException {
        try (RedisServer server = RedisServer.builder()
                        .setting("user", "app", "on", ">secret", "+ping")
                        .start();
                RespClient client = ServerProcess.connect(server.port())) {
            assertEquals(OK, client.call("AUTH", "app", "secret"));
            assertInstanceOf(RespValue.Failure.class, client.call("GET", "k"));
        }
    }

    @Test
    void aFilterFailsChosenCommands() throws IOException {
        CommandFilter filter = words -> switch (String.join(" ", words)) {
            case "SET bad v" -> CommandFilter.Verdict.fail("READONLY not now");
            case "GET odd" -> throw new IllegalStateException("oops");
            default -> CommandFilter.Verdict.proceed();
        };
        try (RedisServer server = RedisServer.builder().commandFilter(filter).start();
                RespClient client = ServerProcess.connect(server.port())) {
            assertEquals(new RespValue.Failure("READONLY not now"), client.call("set", "bad", "v"));
            assertEquals(OK, client.call("set", "good", "v"));
            assertEquals(
                    new RespValue.Failure("ERR the command filter failed: java.lang.IllegalStateException: oops"),
                    client.call("get", "odd"));
            assertEquals(new RespValue.Int(1), client.call("DBSIZE"));
        }
    }

    @Test
    void aDelayHoldsUpOnlyItsOwnClient() throws IOException {
        AtomicInteger delays = new AtomicInteger();
        CommandFilter filter = words -> {
            boolean delayed = words.get(0).equals("INCRBY");
            delays.addAndGet(delayed ? 1 : 0);
            return CommandFilter.Verdict.delay(Duration.ofMillis(delayed ? Long.parseLong(words.get(2)) : 0));
        };
        try (RedisServer server = RedisServer.builder().commandFilter(filter).start();
                RespClient stuck = ServerProcess.connect(server.port());
                RespClient slow = ServerProcess.connect(server.port())) {
            stuck.send(List.of("INCRBY", "n", "3600000"));
            stuck.flush();
            long startNanos = System.nanoTime();
            slow.send(List.of("INCRBY", "n", "100"));
            slow.send(List.of("GET", "n"));
            assertEquals(new RespValue.Int(100), slow.read());
            assertEquals(new RespValue.Bulk("100"), slow.read());
            assertTrue(System.nanoTime() - startNanos >= Duration.ofMillis(100).toNanos());
            assertEquals(2, delays.get());
        }
    }

    @Test
    void aThousandServersLeaveNothingBehind() throws IOException {
        cycle(50);
        Set<Thread> threads = Thread.getAllStackTraces().keySet();
        long descriptors = openDescriptors();
        long heapBytes = liveHeapBytes();
        cycle(1000);
        assertEquals(
                List.of(),
                Thread.getAllStackTraces().keySet().stream()
                        .filter(thread ->
                                !threads.contains(thread) && thread.getName().startsWith("aeredis"))
                        .toList());
        assertTrue(openDescriptors() <= descriptors + 10, "descriptors leaked");
        assertTrue(liveHeapBytes() - heapBytes < 2 << 20, "memory leaked");
    }

    private static void cycle(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            try (RedisServer server = RedisServer.builder().start();
                    RespClient client = ServerProcess.connect(server.port())) {
                assertEquals(OK, client.call("EVAL", "return redis.call('set', 'k', 'v')", "0"));
            }
        }
    }

    private static long openDescriptors() throws IOException {
        Path folder = Path.of("/dev/fd");
        Installed.skipUnless(Files.isDirectory(folder), "descriptors cannot be counted here");
        try (Stream<Path> open = Files.list(folder)) {
            return open.count();
        }
    }

    private static long liveHeapBytes() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
