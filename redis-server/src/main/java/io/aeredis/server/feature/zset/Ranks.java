package io.aeredis.server.feature.zset;

import io.aeredis.ds.zset.ScoreCursor;
import io.aeredis.ds.zset.SortedSetValue;

/** The members from one rank up to, and not including, another. */
record Ranks(long from, long to) {
    static final Ranks NONE = new Ranks(0, 0);

    /** Returns no members if the bounds are the wrong way round. */
    static Ranks between(long from, long to) {
        return from < to ? new Ranks(from, to) : NONE;
    }

    long count() {
        return to - from;
    }

    /**
     * Applies LIMIT, from the top if {@code descending}. A negative offset leaves none, and a negative limit is none.
     */
    Ranks limit(long offset, long limit, boolean descending) {
        if (offset < 0 || offset >= count()) {
            return NONE;
        }
        long kept = Math.min(count() - offset, limit < 0 ? Long.MAX_VALUE : limit);
        long start = descending ? to - offset - kept : from + offset;
        return between(start, start + kept);
    }

    ScoreCursor walk(SortedSetValue set, boolean descending) {
        return set.walk(from, to, descending);
    }
}
