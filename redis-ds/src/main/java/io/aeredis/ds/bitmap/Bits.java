package io.aeredis.ds.bitmap;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import java.util.Objects;

/** Reads, writes, counts and finds bits. A range is given by its first and last bit, and must not be empty. */
public final class Bits {
    public static final long NOT_FOUND = -1;

    private Bits() {}

    /** Returns the length of the shortest string that has this bit. */
    public static int bytesToHold(long bit) {
        return Math.toIntExact(bit / Byte.SIZE + 1);
    }

    public static boolean get(Slice bytes, long bit) {
        return bit / Byte.SIZE < bytes.length() && (bytes.at(byteOf(bit)) & maskOf(bit)) != 0;
    }

    /** Inverts a bit, which must lie within the bytes. */
    public static void flip(ByteRegion bytes, long bit) {
        int at = bytes.offset() + Objects.checkIndex(byteOf(bit), bytes.length());
        bytes.array()[at] = (byte) (bytes.array()[at] ^ maskOf(bit));
    }

    /** Returns how many bits are set in a range within the bytes. */
    public static long count(Slice bytes, long first, long last) {
        byte[] array = bytes.array();
        int at = bytes.offset() + byteOf(first);
        int end = bytes.offset() + byteOf(last) + 1;
        long count = 0;
        for (; at < end - (Long.BYTES - 1); at += Long.BYTES) {
            count += Long.bitCount(LittleEndian.getLong(array, at));
        }
        for (; at < end; at++) {
            count += Integer.bitCount(array[at] & 0xff);
        }
        int before = bytes.at(byteOf(first)) >> (Byte.SIZE - first % Byte.SIZE);
        int after = bytes.at(byteOf(last)) & (maskOf(last) - 1);
        return count - Integer.bitCount(before) - Integer.bitCount(after);
    }

    /** Returns the first bit that has the value in a range within the bytes, or {@link #NOT_FOUND}. */
    public static long find(Slice bytes, boolean value, long first, long last) {
        long unwanted = value ? 0 : -1;
        int at = byteOf(first);
        long matches = (wordAt(bytes, at) ^ unwanted) & (-1L >>> (first % Byte.SIZE));
        int lastWord = byteOf(last) - (Long.BYTES - 1);
        while (matches == 0 && at < lastWord) {
            at += Long.BYTES;
            matches = wordAt(bytes, at) ^ unwanted;
        }
        long found = (long) at * Byte.SIZE + Long.numberOfLeadingZeros(matches);
        return found <= last ? found : NOT_FOUND;
    }

    /** Returns the 64 bits from a byte on, the first of them highest. */
    static long wordAt(Slice bytes, int at) {
        if (at <= bytes.length() - Long.BYTES) {
            return Long.reverseBytes(LittleEndian.getLong(bytes.array(), bytes.offset() + at));
        }
        long word = 0;
        for (int i = 0; i < bytes.length() - at; i++) {
            word |= (long) bytes.at(at + i) << (Long.SIZE - Byte.SIZE * (i + 1));
        }
        return word;
    }

    /** The reverse of {@link #wordAt}. What would lie past the end is dropped. */
    static void putWord(ByteRegion bytes, int at, long word) {
        int room = bytes.length() - at;
        if (room >= Long.BYTES) {
            LittleEndian.putLong(bytes.array(), bytes.offset() + at, Long.reverseBytes(word));
        } else {
            LittleEndian.put(bytes.array(), bytes.offset() + at, room, Long.reverseBytes(word));
        }
    }

    static int byteOf(long bit) {
        return (int) (bit / Byte.SIZE);
    }

    private static int maskOf(long bit) {
        return 0x80 >> (bit % Byte.SIZE);
    }
}
