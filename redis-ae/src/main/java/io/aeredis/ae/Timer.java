package io.aeredis.ae;

import java.util.function.LongSupplier;

/** A time event. It may be cancelled at any moment on the loop's thread, inside its own callback too. */
public final class Timer {
    static final long ONCE = -1;

    private final TimerQueue queue;
    final Runnable callback;
    final LongSupplier periodMillis;
    long dueNanos;
    long sequence;
    boolean cancelled;

    Timer(TimerQueue queue, Runnable callback, LongSupplier periodMillis) {
        this.queue = queue;
        this.callback = callback;
        this.periodMillis = periodMillis;
    }

    public void cancel() {
        cancelled = true;
        queue.remove(this);
    }
}
