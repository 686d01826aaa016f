package io.aeredis.ae;

import java.time.Instant;

/** The one source of time. Tests replace it, so that they need not sleep. */
public interface Clock {
    Clock SYSTEM = new Clock() {
        @Override
        public long epochMillis() {
            return System.currentTimeMillis();
        }

        @Override
        public long epochMicros() {
            Instant now = Instant.now();
            return now.getEpochSecond() * 1_000_000 + now.getNano() / 1000;
        }

        @Override
        public long monotonicNanos() {
            return System.nanoTime();
        }
    };

    /** Returns the calendar time, which may jump. */
    long epochMillis();

    /** Returns the calendar time as precisely as it is known. */
    default long epochMicros() {
        return epochMillis() * 1000;
    }

    /** Returns a time that never goes back. Only differences between its values have a meaning. */
    long monotonicNanos();
}
