package io.aeredis.server.dispatch;

import io.aeredis.ae.Clock;

/** Times consecutive commands with one reading of the clock each, and keeps the calendar time fresh enough. */
final class Stopwatch {
    private static final long CALENDAR_REFRESH_NANOS = 100_000;

    private final Clock clock;
    private long lastNanos;
    private long calendarReadNanos;
    private long epochMillis;

    Stopwatch(Clock clock) {
        this.clock = clock;
        restart();
    }

    void restart() {
        lastNanos = clock.monotonicNanos();
        calendarReadNanos = lastNanos;
        epochMillis = clock.epochMillis();
    }

    /** Returns the monotonic time as last read. */
    long lastNanos() {
        return lastNanos;
    }

    long readNanos() {
        lastNanos = clock.monotonicNanos();
        return lastNanos;
    }

    long epochMillis() {
        if (lastNanos - calendarReadNanos > CALENDAR_REFRESH_NANOS) {
            calendarReadNanos = lastNanos;
            epochMillis = clock.epochMillis();
        }
        return epochMillis;
    }
}
