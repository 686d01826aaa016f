package io.aeredis.ds.hyperloglog;

/** Sketch. */
public final class HyperLogLog {
    private HyperLogLog() {}
}
