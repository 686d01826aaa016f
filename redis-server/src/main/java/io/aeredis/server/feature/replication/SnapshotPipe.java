package io.aeredis.server.feature.replication;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;

/** Takes a snapshot from the thread that writes it to the loop, through a few buffers. The writer waits for them. */
final class SnapshotPipe extends OutputStream {
    private static final int BUFFERS = 6;
    private static final int BUFFER_BYTES = 128 * 1024;

    private final BlockingQueue<ByteBuffer> empty = new ArrayBlockingQueue<>(BUFFERS);
    private final BlockingQueue<ByteBuffer> filled = new ArrayBlockingQueue<>(BUFFERS);
    private final Runnable wakeLoop;
    private ByteBuffer filling = ByteBuffer.allocate(BUFFER_BYTES);

    SnapshotPipe(Runnable wakeLoop) {
        this.wakeLoop = wakeLoop;
        for (int i = 1; i < BUFFERS; i++) {
            empty.add(ByteBuffer.allocate(BUFFER_BYTES));
        }
    }

    /** Returns the next bytes, or null. They must be {@linkplain #release released}. */
    ByteBuffer poll() {
        return filled.poll();
    }

    void release(ByteBuffer sent) {
        empty.add(sent.clear());
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] source, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, filling.remaining());
            filling.put(source, offset + done, count);
            done += count;
            if (!filling.hasRemaining()) {
                handOver();
            }
        }
    }

    /** Returns once the loop has sent everything. */
    @Override
    public void flush() throws IOException {
        handOver();
        List<ByteBuffer> returned = new ArrayList<>();
        while (returned.size() < BUFFERS - 1) {
            returned.add(awaitEmpty());
        }
        empty.addAll(returned);
    }

    private void handOver() throws IOException {
        filled.add(filling.flip());
        wakeLoop.run();
        filling = awaitEmpty();
    }

    private ByteBuffer awaitEmpty() throws IOException {
        try {
            return empty.take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the snapshot is no longer wanted", e);
        }
    }
}
