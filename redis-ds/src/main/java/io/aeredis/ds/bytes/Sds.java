package io.aeredis.ds.bytes;

import java.util.Arrays;

/** A growable byte string on the heap, for building and for scratch copies. Appending takes amortised constant time. */
public final class Sds extends ByteRegion {
    private static final int INITIAL_CAPACITY = 32;
    private static final int KEPT_CAPACITY = 64 * 1024;
    private static final int MAX_CAPACITY = Integer.MAX_VALUE - 16;

    private final Slice view = new Slice();

    public Sds() {
        array = new byte[INITIAL_CAPACITY];
    }

    @Override
    public void resize(int newLength) {
        if (newLength > array.length) {
            long grown = Math.min(array.length + (long) array.length / 2, MAX_CAPACITY);
            array = Arrays.copyOf(array, (int) Math.max(newLength, grown));
        }
        length = newLength;
    }

    /** Empties the string, and lets go of a large array. */
    public Sds clear() {
        if (array.length > KEPT_CAPACITY) {
            array = new byte[INITIAL_CAPACITY];
            view.clear();
        }
        length = 0;
        return this;
    }

    public Sds appendByte(int value) {
        resize(length + 1);
        array[length - 1] = (byte) value;
        return this;
    }

    /** Appends one byte for each char. */
    public Sds appendText(String text) {
        int at = length;
        resize(at + text.length());
        for (int i = 0; i < text.length(); i++) {
            array[at + i] = (byte) text.charAt(i);
        }
        return this;
    }

    public Sds appendDecimal(long value) {
        append(view.wrapDecimal(value));
        return this;
    }

    /** Returns a view of the content, good until the next change. */
    public Slice view() {
        return view(view);
    }

    @Override
    public String toString() {
        return view().toString();
    }
}
