package io.aeredis.ds.list;

import io.aeredis.ds.bytes.Slice;
import java.util.function.Predicate;

/** What both layouts of a list can do. Indexes count from the left, and the caller keeps them in range. */
sealed interface Elements permits PackedList, Quicklist {
    long size();

    /** Returns an element, good until the list is next used. */
    Slice get(long index);

    /** Inserts so that the element has the index, which may be the size. */
    void insert(long index, Slice element);

    void set(long index, Slice element);

    /** Deletes one or more elements from the index on. */
    void delete(long index, long count);

    /** Deletes up to {@code limit} elements equal to this one, those nearest to an end, and returns how many. */
    long remove(Slice element, End from, long limit);

    /**
     * Visits one or more elements, starting at the index and moving away from an end, while the visitor returns true.
     * Returns false if the visitor stopped it.
     */
    boolean walk(long index, long count, End from, Predicate<Slice> visitor);
}
