package io.aeredis.ds.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.Objects;

/**
 * A reusable view of bytes that live elsewhere: in a read buffer, or in a page of the store. A slice that you are
 * handed is good until its source next changes. To keep the bytes, or to use them as the key of a map, take a
 * {@link #copy}.
 */
public final class Slice implements Comparable<Slice> {
    private static final byte[] NO_BYTES = {};
    private static final int MAX_DECIMAL_LENGTH = 20;

    private byte[] array = NO_BYTES;
    private int offset;
    private int length;
    private byte[] digits;
    /** The keyed hash of the bytes if it is known, or 0. */
    long knownHash;

    public static Slice of(byte[] bytes) {
        return new Slice().wrap(bytes, 0, bytes.length);
    }

    /** Returns a slice with one byte for each char of the text. */
    public static Slice of(String text) {
        return of(text.getBytes(ISO_8859_1));
    }

    public Slice wrap(byte[] source, int sourceOffset, int sourceLength) {
        array = source;
        offset = sourceOffset;
        length = sourceLength;
        knownHash = 0;
        return this;
    }

    public Slice wrap(Slice other) {
        return wrap(other.array, other.offset, other.length);
    }

    /** Shows the decimal spelling of a number, which is held by this slice itself. */
    public Slice wrapDecimal(long value) {
        if (digits == null) {
            digits = new byte[MAX_DECIMAL_LENGTH];
        }
        int start = MAX_DECIMAL_LENGTH;
        long rest = value;
        do {
            digits[--start] = (byte) ('0' + Math.abs(rest % 10));
            rest /= 10;
        } while (rest != 0);
        if (value < 0) {
            digits[--start] = '-';
        }
        return wrap(digits, start, MAX_DECIMAL_LENGTH - start);
    }

    /** Notes what the server's {@link SipHash} has made of these bytes, until the slice is pointed elsewhere. */
    public void rememberHash(long hash) {
        knownHash = hash;
    }

    /** Lets go of the source, so that a slice kept for reuse does not keep a large array alive. */
    public void clear() {
        wrap(NO_BYTES, 0, 0);
    }

    public byte[] array() {
        return array;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    public boolean isEmpty() {
        return length == 0;
    }

    /** Returns the byte at the index, from 0 to 255. */
    public int at(int index) {
        return array[offset + Objects.checkIndex(index, length)] & 0xff;
    }

    /** Returns a new view of a part of the same bytes. */
    public Slice sub(int from, int to) {
        Objects.checkFromToIndex(from, to, length);
        return new Slice().wrap(array, offset + from, to - from);
    }

    /** Returns a slice that owns its bytes. */
    public Slice copy() {
        return of(toByteArray());
    }

    public byte[] toByteArray() {
        return Arrays.copyOfRange(array, offset, offset + length);
    }

    public void copyTo(byte[] target, int targetOffset) {
        System.arraycopy(array, offset, target, targetOffset, length);
    }

    /** Tells whether these bytes spell the ASCII word, in any case. */
    public boolean is(String word) {
        if (length != word.length()) {
            return false;
        }
        for (int i = 0; i < length; i++) {
            if (toLowerCase(array[offset + i]) != toLowerCase(word.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    public boolean startsWith(Slice prefix) {
        return length >= prefix.length && prefix.contentEquals(array, offset, prefix.length);
    }

    public boolean contentEquals(byte[] other, int otherOffset, int otherLength) {
        if (length != otherLength) {
            return false;
        }
        // Most keys are short, and the JDK's comparison takes longer to set up than these take to run.
        if (length <= Long.BYTES) {
            return head() == LittleEndian.getUnsigned(other, otherOffset, length);
        }
        if (length <= 3 * Long.BYTES) {
            int last = length - Long.BYTES;
            return (difference(0, other, otherOffset)
                            | difference(last / 2, other, otherOffset)
                            | difference(last, other, otherOffset))
                    == 0;
        }
        return Arrays.equals(array, offset, offset + length, other, otherOffset, otherOffset + length);
    }

    /** Returns the first eight bytes as a little-endian number, the missing ones being zero. */
    public long head() {
        return LittleEndian.getUnsigned(array, offset, Math.min(length, Long.BYTES));
    }

    private long difference(int at, byte[] other, int otherOffset) {
        return LittleEndian.getLong(array, offset + at) ^ LittleEndian.getLong(other, otherOffset + at);
    }

    @Override
    public int compareTo(Slice other) {
        return Arrays.compareUnsigned(
                array, offset, offset + length, other.array, other.offset, other.offset + other.length);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Slice slice && contentEquals(slice.array, slice.offset, slice.length);
    }

    /** Not keyed: the JDK's maps survive collisions, because slices are comparable. */
    @Override
    public int hashCode() {
        int hash = 1;
        for (int i = offset; i < offset + length; i++) {
            hash = 31 * hash + array[i];
        }
        return hash;
    }

    /** Returns one char for each byte. */
    @Override
    public String toString() {
        return new String(array, offset, length, ISO_8859_1);
    }

    static int toLowerCase(int ascii) {
        return ascii >= 'A' && ascii <= 'Z' ? ascii + ('a' - 'A') : ascii;
    }
}
