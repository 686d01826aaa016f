package io.aeredis.cli.io;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** While it is open, Ctrl-C lets the program live a moment longer, so that long work can print a summary. */
public final class Interruption implements AutoCloseable {
    private static final int GRACE_SECONDS = 2;

    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private volatile boolean requested;

    private Interruption() {}

    public static Interruption watch() {
        Interruption interruption = new Interruption();
        Runtime.getRuntime().addShutdownHook(new Thread(interruption::holdExit, "interruption"));
        return interruption;
    }

    public boolean isRequested() {
        return requested;
    }

    @Override
    public void close() {
        closed.complete(null);
    }

    private void holdExit() {
        requested = true;
        closed.completeOnTimeout(null, GRACE_SECONDS, TimeUnit.SECONDS).join();
    }
}
