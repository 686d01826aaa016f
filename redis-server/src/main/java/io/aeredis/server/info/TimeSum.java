package io.aeredis.server.info;

/** Time that adds up until CONFIG RESETSTAT. INFO shows it in microseconds. */
public final class TimeSum {
    private long nanos;

    TimeSum() {}

    public void add(long moreNanos) {
        nanos += moreNanos;
    }

    public long micros() {
        return nanos / 1000;
    }

    void reset() {
        nanos = 0;
    }
}
