package io.aeredis.server.info;

/** A statistic that only grows, until CONFIG RESETSTAT. */
public final class Counter {
    private long value;

    Counter() {}

    public void increment() {
        value++;
    }

    public void add(long amount) {
        value += amount;
    }

    public long get() {
        return value;
    }

    void reset() {
        value = 0;
    }
}
