package io.aeredis.server.feature.sentinel.machine;

import java.util.function.LongSupplier;

/** Calendar time that never goes back, or timeouts that have begun would not end until the clock had caught up. */
final class SteadyClock {
    private final LongSupplier calendarMillis;
    private long latest = Sentinel.NEVER;
    private long setBackMillis;
    private boolean wasSetBack;

    SteadyClock(LongSupplier calendarMillis) {
        this.calendarMillis = calendarMillis;
    }

    long now() {
        long time = calendarMillis.getAsLong() + setBackMillis;
        if (time < latest) {
            setBackMillis += latest - time;
            wasSetBack = true;
        }
        latest = Math.max(latest, time);
        return latest;
    }

    /** Tells, once, whether the calendar has been seen to go back. */
    boolean takeSetBack() {
        boolean seen = wasSetBack;
        wasSetBack = false;
        return seen;
    }
}
