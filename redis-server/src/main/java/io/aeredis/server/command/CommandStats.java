package io.aeredis.server.command;

import java.util.Optional;

/** How one command has fared. */
public final class CommandStats {
    private long calls;
    private long nanos;
    private long rejectedCalls;
    private long failedCalls;
    private Histogram histogram;

    public void recordCall(long durationNanos, boolean failed) {
        calls++;
        nanos += durationNanos;
        failedCalls += failed ? 1 : 0;
    }

    public void recordInHistogram(long durationNanos) {
        if (histogram == null) {
            histogram = new Histogram();
        }
        histogram.record(durationNanos);
    }

    /** Returns nothing until a call has been recorded in it. */
    public Optional<Histogram> histogram() {
        return Optional.ofNullable(histogram);
    }

    public void recordRejection() {
        rejectedCalls++;
    }

    public long calls() {
        return calls;
    }

    public long micros() {
        return nanos / 1000;
    }

    public long rejectedCalls() {
        return rejectedCalls;
    }

    public long failedCalls() {
        return failedCalls;
    }

    public void reset() {
        calls = 0;
        nanos = 0;
        rejectedCalls = 0;
        failedCalls = 0;
        histogram = null;
    }
}
