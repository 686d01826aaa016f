package io.aeredis.ds.zset;

import io.aeredis.ds.bytes.Slice;

/** A walk over members in order. It starts before the first, and is good until the set next changes. */
public abstract class ScoreCursor {
    private long remaining;
    private boolean started;

    ScoreCursor(long count) {
        remaining = count;
    }

    /** Steps to the next member, and returns false if there is none. */
    public final boolean next() {
        if (remaining <= 0) {
            return false;
        }
        if (started) {
            step();
        }
        started = true;
        remaining--;
        return true;
    }

    /** Returns a view that is good until the next step. */
    public abstract Slice member();

    public abstract double score();

    abstract void step();
}
