package io.aeredis.ds.zset;

import io.aeredis.ds.bytes.Slice;

/** What both layouts of a sorted set can do. {@link SortedSetValue} documents the operations that it passes on. */
abstract sealed class SortedForm permits SortedListpack, SortedTable {
    /** In place of a score: compare by member alone. */
    static final double ANY_SCORE = Double.NaN;

    abstract long size();

    abstract double score(Slice member);

    abstract double put(Slice member, double score);

    abstract boolean remove(Slice member);

    abstract void removeRange(long from, long to);

    abstract ScoreCursor walk(long from, long to, boolean descending);

    abstract Slice randomMember();

    /**
     * Counts the members that sort before a score and member, and if {@code orEqual} also those that tie with them. The
     * score may be {@link #ANY_SCORE}; a null member compares by score alone.
     */
    abstract long countBefore(double score, Slice member, boolean orEqual);
}
