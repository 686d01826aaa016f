package io.aeredis.server.feature.persistence;

import io.aeredis.persist.Chunk;
import io.aeredis.persist.SnapshotEncoder;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** The thread that writes one snapshot. */
final class ChunkWriter {
    /** With this many waiting, the walk pauses. Keys that commands are about to change are taken regardless. */
    private static final int FULL_QUEUE = 64;

    /**
     * With this many waiting, commands are slowed down, or memory would fill with what they have made the walk save.
     */
    private static final int OVERFULL_QUEUE = 256;

    private static final long SLOW_DOWN_NANOS = 2_000_000;
    private static final long DELAY_CHECK_NANOS = 50_000_000;
    private static final int MAX_SPARE_CHUNKS = 1024;

    private final Chunk end = new Chunk();
    private final BlockingQueue<Chunk> waiting = new LinkedBlockingQueue<>();
    private final BlockingQueue<Chunk> spare = new ArrayBlockingQueue<>(MAX_SPARE_CHUNKS);
    private final AtomicLong writtenKeys = new AtomicLong();
    private final Thread thread = new Thread(this::run, "aeredis-snapshot");
    private final SnapshotEncoder encoder;
    private final SnapshotTarget target;
    private final boolean paces;

    private final Runnable wakeLoop;
    private volatile boolean ended;
    private volatile long delayMicrosPerKey;
    private volatile IOException failure;

    /** {@code wakeLoop} is called from the writer's thread when the queue has room again, and at the end. */
    ChunkWriter(
            SnapshotEncoder encoder, SnapshotTarget target, boolean paces, long delayMicrosPerKey, Runnable wakeLoop) {
        this.paces = paces;
        this.encoder = encoder;

        this.target = target;
        this.delayMicrosPerKey = delayMicrosPerKey;
        this.wakeLoop = wakeLoop;
    }

    void start() {
        thread.start();
    }

    Chunk emptyChunk() {
        Chunk chunk = spare.poll();
        if (chunk == null) {
            chunk = new Chunk();
            // Growing by steps would leave as much garbage behind as the chunk holds.
            chunk.bytes().resize(Chunk.FULL_BYTES + Chunk.FULL_BYTES / 8);
            chunk.clear();
        }
        return chunk;
    }

    void send(Chunk chunk) {
        if (!ended) {
            waiting.add(chunk);
        }
    }

    /**
     * Waits a moment if the writer is far behind. The wait is bounded, so that a stalled disk does not stop the server.
     */
    void sendAndPace(Chunk chunk) {
        send(chunk);
        if (paces && waiting.size() > OVERFULL_QUEUE) {
            LockSupport.parkNanos(SLOW_DOWN_NANOS);
        }
    }

    void sendEnd() {
        send(end);
    }

    void setDelay(long microsPerKey) {
        delayMicrosPerKey = microsPerKey;
    }

    boolean isBusy() {
        return waiting.size() >= FULL_QUEUE;
    }

    boolean hasEnded() {
        return ended;
    }

    long writtenKeys() {
        return writtenKeys.get();
    }

    Optional<IOException> failure() {
        return Optional.ofNullable(failure);
    }

    /** Stops the thread and waits for it. The temporary file is gone then, or has just become the whole target. */
    void cancel() {
        thread.interrupt();
        while (!ended) {
            LockSupport.parkNanos(100_000);
        }
    }

    private void run() {
        try (target) {
            writeAll();
            target.commit();
        } catch (IOException e) {
            failure = e;
        } catch (InterruptedException | RuntimeException | Error e) {
            failure = new IOException(e);
        } finally {

            ended = true;
            waiting.clear();
            wakeLoop.run();
        }
    }

    private void writeAll() throws IOException, InterruptedException {
        OutputStream stream = target.open();
        SnapshotEncoder.Output output = encoder.open(stream);
        for (Chunk chunk = waiting.take(); !chunk.equals(end); chunk = waiting.take()) {
            if (waiting.size() == FULL_QUEUE / 2) {
                wakeLoop.run();
            }
            output.write(chunk);
            countKeys(chunk.keyCount());
            target.wrote(chunk.bytes().length());
            chunk.clear();
            spare.offer(chunk);
        }
        output.finish();
        stream.flush();
    }

    private void countKeys(int count) throws InterruptedException {
        long startNanos = System.nanoTime();
        for (int i = 1; i <= count; i++) {
            while (delayMicrosPerKey > 0 && System.nanoTime() - startNanos < i * delayMicrosPerKey * 1000) {
                TimeUnit.NANOSECONDS.sleep(
                        Math.min(startNanos + i * delayMicrosPerKey * 1000 - System.nanoTime(), DELAY_CHECK_NANOS));
            }
            writtenKeys.incrementAndGet();
        }
    }
}
