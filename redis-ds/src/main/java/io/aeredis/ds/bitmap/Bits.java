package io.aeredis.ds.bitmap;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import java.util.Arrays;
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
        int unwanted = value ? 0 : 0xff;
        int at = byteOf(first);
        int matches = (bytes.at(at) ^ unwanted) & (0xff >> (first % Byte.SIZE));
        while (matches == 0 && at < byteOf(last)) {
            at = bytes.at(at) == unwanted ? endOfRun(bytes, at, byteOf(last)) : at + 1;
            matches = bytes.at(at) ^ unwanted;
        }
        long found = (at + 1L) * Byte.SIZE - (Integer.SIZE - Integer.numberOfLeadingZeros(matches));
        return found <= last ? found : NOT_FOUND;
    }

    /**
     * Returns the next index whose byte differs from that at {@code from}, or else {@code last}. Comparing the bytes
     * with themselves, one further on, leaves the search to the JDK's vector code.
     */
    private static int endOfRun(Slice bytes, int from, int last) {
        int start = bytes.offset() + from;
        int end = bytes.offset() + last;
        int equal = Arrays.mismatch(bytes.array(), start, end, bytes.array(), start + 1, end + 1);
        return equal < 0 ? last : from + equal + 1;
    }

    static int byteOf(long bit) {
        return (int) (bit / Byte.SIZE);
    }

    private static int maskOf(long bit) {
        return 0x80 >> (bit % Byte.SIZE);
    }
}
