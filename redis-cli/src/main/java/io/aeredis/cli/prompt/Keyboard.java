package io.aeredis.cli.prompt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/** Standard input, read by a thread of its own, so that Ctrl-C is seen while a command runs. */
final class Keyboard extends InputStream {
    static final int CONTROL_C = 3;

    private static final int MAX_WAITING_CHUNKS = 256;

    private final BlockingQueue<ByteBuffer> chunks = new ArrayBlockingQueue<>(MAX_WAITING_CHUNKS);
    private final Semaphore events = new Semaphore(0);
    private ByteBuffer current = ByteBuffer.allocate(0);
    private volatile boolean ended;
    private volatile Runnable interruption;

    static Keyboard reading(InputStream source) {
        Keyboard keyboard = new Keyboard();
        Thread thread = new Thread(() -> keyboard.pump(source), "keyboard");
        thread.setDaemon(true);
        thread.start();
        return keyboard;
    }

    /** Sets what Ctrl-C does; with null it is a key like any other. */
    void onInterrupt(Runnable action) {
        interruption = action;
    }

    /** Waits until there is input, the input has ended, or the other thing is done. */
    void awaitInputOr(CompletableFuture<?> other) {
        CompletableFuture<?> signalled = other.handle((result, failure) -> {
            events.release();
            return null;
        });
        while (!other.isDone() && available() == 0 && !ended) {
            awaitEvent();
        }
        signalled.cancel(false);
    }

    @Override
    public int available() {
        if (!current.hasRemaining() && !chunks.isEmpty()) {
            current = chunks.remove();
        }
        return current.remaining();
    }

    @Override
    public int read() {
        while (!ended && available() == 0) {
            awaitEvent();
        }
        return available() == 0 ? -1 : current.get() & 0xff;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
        int count = 0;
        while (count < length && (count == 0 || available() > 0)) {
            int b = read();
            if (b < 0) {
                return -1;
            }
            bytes[offset + count++] = (byte) b;
        }
        return count;
    }

    private void awaitEvent() {
        events.acquireUninterruptibly();
        events.drainPermits();
    }

    private void pump(InputStream source) {
        byte[] buffer = new byte[8192];
        try {
            for (int count = source.read(buffer); count >= 0; count = source.read(buffer)) {
                Runnable action = interruption;
                if (action != null && new String(buffer, 0, count, ISO_8859_1).indexOf(CONTROL_C) >= 0) {
                    action.run();
                } else {
                    chunks.put(ByteBuffer.wrap(Arrays.copyOf(buffer, count)));
                    events.release();
                }
            }
        } catch (IOException | InterruptedException ignored) {
            // A terminal that has hung up is an end of input.
        }
        ended = true;
        events.release();
    }
}
