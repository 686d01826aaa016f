package io.aeredis.ds.zset;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.store.Block;
import io.aeredis.ds.store.PageStore;

/**
 * A node of a {@link Skiplist}: consecutive members, side by side in one block. The score is repeated here, so that a
 * search reads a member's record only on a tie.
 *
 * <pre>
 * entry:  | score (8) | address of the record (5) |
 * </pre>
 */
final class Run {
    private static final int ADDRESS_BYTES = 5;
    private static final int ENTRY_BYTES = Double.BYTES + ADDRESS_BYTES;

    /** For each level: the following run or null, and how many members lie from this run's start up to it. */
    final Run[] next;

    final long[] spans;
    Run previous;

    private final Block entries;
    /** Spares a search that passes by from reading the block. */
    private double firstScore;

    Run(PageStore pages, int height) {
        next = new Run[height];
        spans = new long[height];
        entries = new Block(pages, 0);
    }

    int size() {
        return entries.length() / ENTRY_BYTES;
    }

    int memoryBytes() {
        return entries.capacity();
    }

    double firstScore() {
        return firstScore;
    }

    double score(int index) {
        return Double.longBitsToDouble(LittleEndian.getLong(entries.array(), offsetOf(index)));
    }

    /** Loads the eight bytes that end with the address, since those that start with it may run off the page. */
    long record(int index) {
        long word = LittleEndian.getLong(entries.array(), offsetOf(index + 1) - Long.BYTES);
        return word >>> (Byte.SIZE * (Long.BYTES - ADDRESS_BYTES));
    }

    void setRecord(int index, long record) {
        LittleEndian.put(entries.array(), offsetOf(index) + Double.BYTES, ADDRESS_BYTES, record);
    }

    void insert(int index, double score, long record) {
        entries.splice(index * ENTRY_BYTES, 0, ENTRY_BYTES);
        LittleEndian.putLong(entries.array(), offsetOf(index), Double.doubleToRawLongBits(score));
        setRecord(index, record);
        firstScore = index == 0 ? score : firstScore;
    }

    void delete(int index, int count) {
        entries.splice(index * ENTRY_BYTES, count * ENTRY_BYTES, 0);
        if (index == 0 && size() > 0) {
            firstScore = score(0);
        }
    }

    /** Appends the entries of another run, from an index on. This one must not be left empty. */
    void appendFrom(Run source, int index) {
        int kept = entries.length();
        int added = (source.size() - index) * ENTRY_BYTES;
        entries.resize(kept + added);
        System.arraycopy(
                source.entries.array(), source.offsetOf(index), entries.array(), entries.offset() + kept, added);
        firstScore = score(0);
    }

    void free() {
        entries.free();
    }

    private int offsetOf(int index) {
        return entries.offset() + index * ENTRY_BYTES;
    }
}
