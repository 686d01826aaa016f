package io.aeredis.ds.zset;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.PageStore;

/**
 * The records of one skiplist. A node of height 1 takes 20 bytes and its member.
 *
 * <pre>
 * | score (8) | previous (5) | height (1) | member length (1) | next (5) | link ... | member |
 *
 * link, one for each level above 0:  | span (5) | next (5) |
 * a member of 255 bytes or more:     its length is given as 255, and the true one (4) comes just before it
 * </pre>
 *
 * A span is the number of ranks that a link advances. At level 0 it is always 1, and so is not stored.
 */
final class Nodes {
    private static final int FIELD_BYTES = 5;
    private static final int LINK_BYTES = 2 * FIELD_BYTES;
    private static final int PREVIOUS_AT = 8;
    private static final int HEIGHT_AT = 13;
    private static final int LENGTH_AT = 14;
    private static final int NEXT_AT = 15;
    private static final int SPAN_AT = NEXT_AT - FIELD_BYTES;
    private static final int WIDE = 0xff;

    private final PageStore pages;
    private long bytes;

    Nodes(PageStore pages) {
        this.pages = pages;
    }

    long memoryBytes() {
        return bytes;
    }

    /** Returns a new node, whose links have any content. */
    long allocate(int height, Slice member, double score) {
        boolean wide = member.length() >= WIDE;
        int memberAt = linksEnd(height) + (wide ? Integer.BYTES : 0);
        long node = pages.allocate(Math.addExact(memberAt, member.length()));
        bytes += pages.capacity(node);
        byte[] array = pages.array(node);
        int start = PageStore.offset(node);
        array[start + HEIGHT_AT] = (byte) height;
        array[start + LENGTH_AT] = (byte) Math.min(member.length(), WIDE);
        if (wide) {
            LittleEndian.putInt(array, start + linksEnd(height), member.length());
        }
        member.copyTo(array, start + memberAt);
        setScore(node, score);
        return node;
    }

    void free(long node) {
        bytes -= pages.capacity(node);
        pages.free(node);
    }

    Slice member(long node, Slice into) {
        byte[] array = pages.array(node);
        int start = PageStore.offset(node);
        int at = start + linksEnd(array[start + HEIGHT_AT]);
        int length = array[start + LENGTH_AT] & 0xff;
        return length == WIDE
                ? into.wrap(array, at + Integer.BYTES, LittleEndian.getInt(array, at))
                : into.wrap(array, at, length);
    }

    double score(long node) {
        return Double.longBitsToDouble(LittleEndian.getLong(pages.array(node), PageStore.offset(node)));
    }

    void setScore(long node, double score) {
        LittleEndian.putLong(pages.array(node), PageStore.offset(node), Double.doubleToRawLongBits(score));
    }

    int height(long node) {
        return pages.array(node)[PageStore.offset(node) + HEIGHT_AT];
    }

    long previous(long node) {
        return read(node, PREVIOUS_AT);
    }

    void setPrevious(long node, long previous) {
        write(node, PREVIOUS_AT, previous);
    }

    long next(long node, int level) {
        return read(node, NEXT_AT + level * LINK_BYTES);
    }

    long span(long node, int level) {
        return level == 0 ? 1 : read(node, SPAN_AT + level * LINK_BYTES);
    }

    void setLink(long node, int level, long next, long span) {
        write(node, NEXT_AT + level * LINK_BYTES, next);
        if (level > 0) {
            setSpan(node, level, span);
        }
    }

    /** Sets a span above level 0. */
    void setSpan(long node, int level, long span) {
        write(node, SPAN_AT + level * LINK_BYTES, span);
    }

    /** Loads the eight bytes that end with the field, since those that start with it may run off the page. */
    private long read(long node, int at) {
        int before = Long.BYTES - FIELD_BYTES;
        return LittleEndian.getLong(pages.array(node), PageStore.offset(node) + at - before) >>> (before * Byte.SIZE);
    }

    private void write(long node, int at, long value) {
        byte[] array = pages.array(node);
        int start = PageStore.offset(node) + at;
        LittleEndian.putInt(array, start, (int) value);
        array[start + Integer.BYTES] = (byte) (value >>> Integer.SIZE);
    }

    private static int linksEnd(int height) {
        return SPAN_AT + height * LINK_BYTES;
    }
}
