package io.aeredis.ae;

import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Timers in the order they come due. A tree, because every blocked client has one and most are cancelled. */
final class TimerQueue {
    private static final long NANOS_PER_MILLI = 1_000_000;
    /** A century: longer delays would overflow in nanoseconds. */
    private static final long MAX_DELAY_MILLIS = 100L * 365 * 24 * 3600 * 1000;

    private final TreeSet<Timer> timers = new TreeSet<>(TimerQueue::compare);
    private final Clock clock;
    private final long originNanos;
    private long nextSequence;

    TimerQueue(Clock clock) {
        this.clock = clock;
        this.originNanos = clock.monotonicNanos();
    }

    private static int compare(Timer a, Timer b) {
        return a.dueNanos != b.dueNanos ? Long.compare(a.dueNanos, b.dueNanos) : Long.compare(a.sequence, b.sequence);
    }

    Timer schedule(Timer timer, long delayMillis) {
        timer.dueNanos = nowNanos() + Math.min(Math.max(delayMillis, 0), MAX_DELAY_MILLIS) * NANOS_PER_MILLI;
        timer.sequence = nextSequence++;
        timers.add(timer);
        return timer;
    }

    void removeIf(Predicate<Timer> unwanted) {
        timers.removeIf(unwanted);
    }

    void remove(Timer timer) {
        timers.remove(timer);
    }

    /** Rounds up, since a sub-millisecond rest rounded down would make the loop spin. */
    long millisToNearest() {
        if (timers.isEmpty()) {
            return Poller.FOREVER;
        }
        long restNanos = timers.first().dueNanos - nowNanos();
        return restNanos <= 0 ? 0 : (restNanos + NANOS_PER_MILLI - 1) / NANOS_PER_MILLI;
    }

    /** Runs the timers that are due. Those scheduled meanwhile wait for the next turn, so this always ends. */
    void runDue(Consumer<Runnable> runner) {
        long now = nowNanos();
        long firstNewSequence = nextSequence;
        while (!timers.isEmpty()) {
            Timer timer = timers.first();
            if (timer.dueNanos > now || timer.sequence >= firstNewSequence) {
                return;
            }
            timers.remove(timer);
            runner.accept(timer.callback);
            long periodMillis = timer.cancelled ? Timer.ONCE : timer.periodMillis.getAsLong();
            if (periodMillis != Timer.ONCE) {
                schedule(timer, periodMillis);
            }
        }
    }

    private long nowNanos() {
        return clock.monotonicNanos() - originNanos;
    }
}
