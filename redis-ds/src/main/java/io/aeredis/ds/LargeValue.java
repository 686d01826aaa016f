package io.aeredis.ds;

/** A collection that has outgrown its key's record: one object, whose elements lie in the page store. */
public interface LargeValue extends Reclaimable {
    LargeValue copy();

    /** Returns the bytes that it holds in the store. */
    long memoryBytes();

    /**
     * Brings the members with these hashes into the cache, where it has a dict of them; see {@link Dict#touchAhead}.
     */
    default long touchAhead(long[] hashes, int count) {
        return 0;
    }

    /**
     * Moves those of about {@code budget} records that lie in pages being emptied. Cursors start and end at 0. Blocks
     * need no such help.
     */
    default long defragment(long cursor, int budget) {
        return 0;
    }
}
