package io.aeredis.ds;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;

/**
 * The layout of a key's record.
 *
 * <pre>
 * | header (8) | expiry (8), if flagged | key length (4), if 255 or more | key | body |
 *
 * header, from the lowest bit:
 * | type (7) | flag (1) | encoding (4) | flags (4) | access (24) | key length (8) | body length (16) |
 *
 * body:  the value's bytes
 *        if EXTERNAL: | address (8) | length (4) |  of the value's bytes, so that a rename need not copy them
 *        if LARGE:    | handle (4) |                of a LargeValue
 * </pre>
 */
final class KeyRecord {
    static final int HEADER_BYTES = Long.BYTES;
    static final int EXTERNAL_BODY_BYTES = Long.BYTES + Integer.BYTES;
    static final int MAX_INLINE_BYTES = 8 * 1024;

    static final long TYPE = 0x7fL;
    static final long EXPIRING_FIELDS = 1L << 7;
    static final long ENCODING = 0xfL << 8;
    static final long EXPIRES = 1L << 12;
    static final long EXTERNAL = 1L << 13;
    static final long LARGE = 1L << 14;
    static final long MARK = 1L << 15;
    static final long ACCESS = 0xffffffL << 16;
    static final long KEY_LENGTH = 0xffL << 40;
    static final long BODY_LENGTH = 0xffffL << 48;

    private static final int LONG_KEY = 255;

    private KeyRecord() {}

    static int get(long header, long field) {
        return (int) ((header & field) >>> Long.numberOfTrailingZeros(field));
    }

    static long with(long header, long field, int value) {
        return (header & ~field) | (((long) value << Long.numberOfTrailingZeros(field)) & field);
    }

    static long withKeyLength(long header, int keyLength) {
        return with(header, KEY_LENGTH, Math.min(keyLength, LONG_KEY));
    }

    /** Returns where the key starts, counted from the record's start. */
    static int keyStart(long header) {
        return HEADER_BYTES
                + get(header, EXPIRES) * Long.BYTES
                + (get(header, KEY_LENGTH) == LONG_KEY ? Integer.BYTES : 0);
    }

    static Slice keyOf(byte[] array, int start, Slice into) {
        long header = LittleEndian.getLong(array, start);
        int keyAt = start + keyStart(header);
        int length = get(header, KEY_LENGTH);
        return into.wrap(array, keyAt, length == LONG_KEY ? LittleEndian.getInt(array, keyAt - Integer.BYTES) : length);
    }

    /** Writes everything that comes before the key. */
    static void putPrefix(byte[] array, int start, long header, long expiresAt, int keyLength) {
        LittleEndian.putLong(array, start, header);
        if ((header & EXPIRES) != 0) {
            LittleEndian.putLong(array, start + HEADER_BYTES, expiresAt);
        }
        if (keyLength >= LONG_KEY) {
            LittleEndian.putInt(array, start + keyStart(header) - Integer.BYTES, keyLength);
        }
    }
}
