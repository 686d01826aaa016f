package io.aeredis.persist.rdb;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Sds;

/**
 * The first byte of a number or a string. A string is its length, as a number, and its bytes, or has a special form.
 *
 * <pre>
 * 00xxxxxx            6 bits              0xC0 to 0xC2   a string that spells an integer of 1, 2 or 4 bytes
 * 01xxxxxx + 1 byte   14 bits             0xC3           | compressed length | length | LZF |
 * 0x80, 0x81          4 or 8 bytes, big-endian, unlike all other numbers of fixed width
 * </pre>
 */
final class Prefix {
    static final int BITS_14 = 0x40;
    static final int BITS_32 = 0x80;
    static final int BITS_64 = 0x81;
    static final int INTEGER_8 = 0xc0;
    static final int INTEGER_32 = 0xc2;
    static final int COMPRESSED = 0xc3;

    private Prefix() {}

    /** Appends an unsigned number in its shortest form. */
    static void appendNumber(Sds out, long number) {
        if (number >>> 6 == 0) {
            out.appendByte((int) number);
        } else if (number >>> 14 == 0) {
            out.appendByte(BITS_14 | (int) (number >> 8)).appendByte((int) number);
        } else if (number >>> Integer.SIZE == 0) {
            appendFixed(out.appendByte(BITS_32), Integer.reverseBytes((int) number), Integer.BYTES);
        } else {
            appendFixed(out.appendByte(BITS_64), Long.reverseBytes(number), Long.BYTES);
        }
    }

    /** Appends the lowest bytes of a number, little-endian. */
    static void appendFixed(Sds out, long number, int width) {
        int at = out.length();
        out.resize(at + width);
        LittleEndian.put(out.array(), at, width, number);
    }
}
