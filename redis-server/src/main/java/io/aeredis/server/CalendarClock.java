package io.aeredis.server;

import io.aeredis.ae.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;

/** Takes the date from an application's source. Durations, such as timeouts, stay real. */
record CalendarClock(InstantSource source) implements Clock {
    @Override
    public long epochMillis() {
        return source.millis();
    }

    @Override
    public long epochMicros() {
        return ChronoUnit.MICROS.between(Instant.EPOCH, source.instant());
    }

    @Override
    public long monotonicNanos() {
        return System.nanoTime();
    }
}
