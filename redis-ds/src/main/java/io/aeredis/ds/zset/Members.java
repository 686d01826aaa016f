package io.aeredis.ds.zset;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.PageStore;

/**
 * The records of one large sorted set.
 *
 * <pre>
 * | score (8) | name length (1) | name |              if the name is shorter than 255 bytes
 * | score (8) | 255 | name length (4) | name |        otherwise
 * </pre>
 */
final class Members {
    private static final int LENGTH_AT = Double.BYTES;
    private static final int SHORT_HEADER = LENGTH_AT + 1;
    private static final int WIDE_HEADER = SHORT_HEADER + Integer.BYTES;
    private static final int WIDE = 0xff;

    private final PageStore pages;
    private long bytes;

    Members(PageStore pages) {
        this.pages = pages;
    }

    long memoryBytes() {
        return bytes;
    }

    long allocate(Slice name, double score) {
        boolean wide = name.length() >= WIDE;
        int header = wide ? WIDE_HEADER : SHORT_HEADER;
        long record = pages.allocate(Math.addExact(header, name.length()));
        bytes += pages.capacity(record);
        byte[] array = pages.array(record);
        int start = PageStore.offset(record);
        array[start + LENGTH_AT] = (byte) Math.min(name.length(), WIDE);
        if (wide) {
            LittleEndian.putInt(array, start + SHORT_HEADER, name.length());
        }
        name.copyTo(array, start + header);
        setScore(record, score);
        return record;
    }

    void free(long record) {
        bytes -= pages.capacity(record);
        pages.free(record);
    }

    Slice name(long record, Slice into) {
        byte[] array = pages.array(record);
        int start = PageStore.offset(record);
        int length = array[start + LENGTH_AT] & 0xff;
        return length == WIDE
                ? into.wrap(array, start + WIDE_HEADER, LittleEndian.getInt(array, start + SHORT_HEADER))
                : into.wrap(array, start + SHORT_HEADER, length);
    }

    double score(long record) {
        return Double.longBitsToDouble(LittleEndian.getLong(pages.array(record), PageStore.offset(record)));
    }

    void setScore(long record, double score) {
        LittleEndian.putLong(pages.array(record), PageStore.offset(record), Double.doubleToRawLongBits(score));
    }
}
