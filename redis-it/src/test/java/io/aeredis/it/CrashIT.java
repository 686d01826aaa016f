package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills the server at random moments, while it takes transactions and rewrites its log again and again. */
class CrashIT {
    private static final int KILLS = 7;
    private static final int WRITERS = 3;

    @TempDir
    Path folder;

    private final long[] acknowledged = new long[WRITERS];

    @Test
    void noAcknowledgedWriteIsLostAndNoTransactionTorn() throws IOException {
        Random random = new Random(Long.getLong("crash.seed", 1));
        for (int round = 0; round <= KILLS; round++) {
            try (LoggedServer server = new LoggedServer(
                    Programs.own("redis-server"),
                    folder,
                    "--appendfsync",
                    "always",
                    "--aof-use-rdb-preamble",
                    round % 2 == 0 ? "yes" : "no",
                    "--enable-debug-command",
                    "yes")) {
                if (round == 0) {
                    server.run("DEBUG POPULATE 5000", "BGREWRITEAOF");
                    server.awaitInfo("aof_rewrite_in_progress:0");
                } else {
                    verify(server);
                }
                if (round < KILLS) {
                    writeUntilKilled(server, 100 + random.nextInt(500));
                }
            }
        }
        assertTrue(Arrays.stream(acknowledged).allMatch(count -> count > 0), "a writer never had its turn");
    }

    private void verify(LoggedServer server) throws IOException {
        for (int writer = 0; writer < WRITERS; writer++) {
            long length = assertInstanceOf(RespValue.Int.class, server.call("LLEN list" + writer))
                    .value();
            assertEquals(new RespValue.Int(length), server.call("INCRBY count" + writer + " 0"), "a torn transaction");
            long unacknowledged = length - acknowledged[writer];
            assertTrue(unacknowledged == 0 || unacknowledged == 1, length + " kept of " + acknowledged[writer]);
            acknowledged[writer] = length;
        }
        assertEquals(new RespValue.Int(2), server.call("EXISTS key:0 key:4999"));
    }

    private void writeUntilKilled(LoggedServer server, int millis) throws IOException {
        List<CompletableFuture<IOException>> writers = new ArrayList<>();
        List<CompletableFuture<Void>> firstWrites = new ArrayList<>();
        for (int i = 0; i < WRITERS; i++) {
            int writer = i;
            RespClient client = server.server.connect();
            CompletableFuture<Void> firstWrite = new CompletableFuture<>();
            firstWrites.add(firstWrite);
            writers.add(CompletableFuture.supplyAsync(
                    () -> write(client, writer, firstWrite), task -> new Thread(task).start()));
        }
        // On a slow disk, the time could otherwise be over before anything is acknowledged.
        firstWrites.forEach(CompletableFuture::join);
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
        server.server.process().destroyForcibly();
        writers.forEach(CompletableFuture::join);
    }

    /** Returns what ended the connection. */
    private IOException write(RespClient client, int writer, CompletableFuture<Void> firstWrite) {
        try (client) {
            while (true) {
                client.call("MULTI");
                client.call("INCR", "count" + writer);
                client.call("RPUSH", "list" + writer, "x".repeat(1000));
                assertInstanceOf(RespValue.Aggregate.class, client.call("EXEC"));
                acknowledged[writer]++;
                firstWrite.complete(null);
                if (writer == 0) {
                    client.call("BGREWRITEAOF");
                }
            }
        } catch (IOException killed) {
            return killed;
        } finally {
            firstWrite.complete(null);
        }
    }
}
