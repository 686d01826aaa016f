package io.aeredis.ds;

import io.aeredis.ds.bytes.Slice;

/** The slots among which a cluster divides its keys. */
public final class HashSlots {
    public static final int COUNT = 16_384;

    private static final int POLYNOMIAL = 0x1021;
    private static final char[] CRC_BY_BYTE = crcTable();

    private HashSlots() {}

    /** Returns the slot of a key. If something stands between its first '{' and the next '}', only that counts. */
    public static int of(Slice key) {
        byte[] bytes = key.array();
        int from = key.offset();
        int to = from + key.length();
        int open = indexOf(bytes, '{', from, to);
        int close = indexOf(bytes, '}', open + 1, to);
        if (close < to && close > open + 1) {
            from = open + 1;
            to = close;
        }
        int crc = 0;
        for (int i = from; i < to; i++) {
            crc = (crc << 8) ^ CRC_BY_BYTE[((crc >> 8) ^ bytes[i]) & 0xff];
        }
        return crc & (COUNT - 1);
    }

    private static int indexOf(byte[] bytes, char wanted, int from, int to) {
        int at = from;
        while (at < to && bytes[at] != wanted) {
            at++;
        }
        return at;
    }

    /** CRC-16/XMODEM. */
    private static char[] crcTable() {
        char[] table = new char[256];
        for (int value = 0; value < table.length; value++) {
            int crc = value << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : POLYNOMIAL);
            }
            table[value] = (char) crc;
        }
        return table;
    }
}
