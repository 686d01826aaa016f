package io.aeredis.ds.pack;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.LittleEndian;

/**
 * A view of sorted integers, all as wide as the widest needs to be.
 *
 * <pre>
 * | width: 2, 4 or 8 (4) | count (4) | integer ... |
 * </pre>
 */
public final class Intset {
    private static final int HEADER_BYTES = 8;

    private final ByteRegion bytes;

    public Intset(ByteRegion bytes) {
        this.bytes = bytes;
    }

    /** Lays out an empty set. */
    public void initialize() {
        bytes.resize(HEADER_BYTES);
        writeHeader(Short.BYTES, 0);
    }

    /** Tells whether bytes from outside are an intset, in order and without duplicates. */
    public boolean isWellFormed() {
        int width = bytes.length() < HEADER_BYTES ? 0 : width();
        if ((width != Short.BYTES && width != Integer.BYTES && width != Long.BYTES)
                || (long) size() * width != bytes.length() - HEADER_BYTES) {
            return false;
        }
        for (int index = size() - 1; index > 0; index--) {
            if (get(index - 1, width) >= get(index, width)) {
                return false;
            }
        }
        return true;
    }

    public int size() {
        return LittleEndian.getInt(bytes.array(), bytes.offset() + Integer.BYTES);
    }

    public long get(int index) {
        return get(index, width());
    }

    public boolean contains(long value) {
        return search(value) >= 0;
    }

    public boolean add(long value) {
        int found = search(value);
        if (found >= 0) {
            return false;
        }
        int index = -found - 1;
        int width = widen(value == (short) value ? Short.BYTES : value == (int) value ? Integer.BYTES : Long.BYTES);
        bytes.splice(HEADER_BYTES + index * width, 0, width);
        set(index, width, value);
        writeHeader(width, size() + 1);
        return true;
    }

    public boolean remove(long value) {
        int index = search(value);
        if (index >= 0) {
            bytes.splice(HEADER_BYTES + index * width(), width(), 0);
            writeHeader(width(), size() - 1);
        }
        return index >= 0;
    }

    /** Answers as {@link java.util.Arrays#binarySearch} does. */
    private int search(long value) {
        int width = width();
        int low = 0;
        int high = size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            long found = get(middle, width);
            if (found == value) {
                return middle;
            }
            if (found < value) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -low - 1;
    }

    private int widen(int needed) {
        int width = width();
        if (needed <= width) {
            return width;
        }
        bytes.resize(HEADER_BYTES + size() * needed);
        for (int index = size() - 1; index >= 0; index--) {
            set(index, needed, get(index, width));
        }
        return needed;
    }

    private int width() {
        return LittleEndian.getInt(bytes.array(), bytes.offset());
    }

    private long get(int index, int width) {
        return LittleEndian.getSigned(bytes.array(), bytes.offset() + HEADER_BYTES + index * width, width);
    }

    private void set(int index, int width, long value) {
        LittleEndian.put(bytes.array(), bytes.offset() + HEADER_BYTES + index * width, width, value);
    }

    private void writeHeader(int width, int count) {
        LittleEndian.putInt(bytes.array(), bytes.offset(), width);
        LittleEndian.putInt(bytes.array(), bytes.offset() + Integer.BYTES, count);
    }
}
