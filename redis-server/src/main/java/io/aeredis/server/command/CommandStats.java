package io.aeredis.server.command;

/** How one command has fared. */
public final class CommandStats {
    private long calls;
    private long nanos;
    private long rejectedCalls;
    private long failedCalls;

    public void recordCall(long durationNanos, boolean failed) {
        calls++;
        nanos += durationNanos;
        failedCalls += failed ? 1 : 0;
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
    }
}
