package io.aeredis.persist.rdb;

import io.aeredis.ds.bytes.LittleEndian;

/** The CRC with Jones's polynomial, reflected, starting from zero. It takes eight bytes at a time. */
final class Crc64 {
    private static final long POLYNOMIAL = 0x95ac9329ac4bc9b5L;
    private static final int ROW = 256;

    /** Row n holds the sum of each byte followed by n zero bytes. */
    private static final long[] TABLE = new long[Long.BYTES * ROW];

    static {
        for (int i = 0; i < TABLE.length; i++) {
            long crc = i < ROW ? i : TABLE[i - ROW];
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc >>> 1) ^ (-(crc & 1) & POLYNOMIAL);
            }
            TABLE[i] = crc;
        }
    }

    private Crc64() {}

    /** Returns the sum of some bytes that follow those whose sum is given. */
    static long update(long sumSoFar, byte[] bytes, int offset, int length) {
        long crc = sumSoFar;
        int at = offset;
        int end = offset + length;
        for (; at <= end - Long.BYTES; at += Long.BYTES) {
            long word = crc ^ LittleEndian.getLong(bytes, at);
            crc = ((part(word, 0) ^ part(word, 1)) ^ (part(word, 2) ^ part(word, 3)))
                    ^ ((part(word, 4) ^ part(word, 5)) ^ (part(word, 6) ^ part(word, 7)));
        }
        for (; at < end; at++) {
            crc = TABLE[((int) crc ^ bytes[at]) & 0xff] ^ (crc >>> Byte.SIZE);
        }
        return crc;
    }

    private static long part(long word, int index) {
        return TABLE[(Long.BYTES - 1 - index) * ROW + ((int) (word >>> (Byte.SIZE * index)) & 0xff)];
    }
}
