package io.aeredis.persist.rdb;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import java.io.IOException;

/**
 * Turns the two forerunners of the listpack into one.
 *
 * <pre>
 * ziplist:  | total bytes (4) | offset of the last element (4) | count (2), 65535 if unknown | element ... | 0xFF |
 * element:  | size of the element before | head | data |
 * head:     00xxxxxx, 01xxxxxx + 1 byte, 0x80 + 4 bytes    a string's length, big-endian
 *           0xFE, 0xC0, 0xF0, 0xD0, 0xE0                   an integer of 1, 2, 3, 4 or 8 bytes
 *           0xF1 to 0xFD                                   an integer from 0 to 12
 *
 * zipmap:   | count (1), 254 if unknown | pair ... | 0xFF |
 * pair:     | size | field | size | unused bytes (1) | value | unused ... |
 *
 * size:     one byte below 254, or 254 and four bytes
 * </pre>
 */
final class LegacyPack {
    private static final int END = 0xff;
    private static final int WIDE = 0xfe;
    private static final int UNKNOWN_ZIPLIST_COUNT = 0xffff;
    private static final int ZERO = 0xf1;
    private static final int TWELVE = 0xfd;

    private final Slice bytes;
    private final String kind;
    private final Slice part = new Slice();
    private int at;

    private LegacyPack(Slice bytes, String kind) throws IOException {
        this.bytes = bytes;
        this.kind = kind;
        expect(bytes.length() <= Listpack.MAX_BYTES);
    }

    static void convertZiplist(Slice bytes, Listpack out) throws IOException {
        new LegacyPack(bytes, "ziplist").readZiplist(out);
    }

    static void convertZipmap(Slice bytes, Listpack out) throws IOException {
        new LegacyPack(bytes, "zipmap").readZipmap(out);
    }

    private void readZiplist(Listpack out) throws IOException {
        expect(unsigned(Integer.BYTES) == bytes.length());
        long statedLast = unsigned(Integer.BYTES);
        long statedCount = unsigned(Short.BYTES);
        int last = at;
        while (!isAtEnd()) {
            int start = at;
            expect(size() == start - last);
            last = start;
            readElement(out);
        }
        expect(statedLast == last && (statedCount == UNKNOWN_ZIPLIST_COUNT || statedCount == out.size()));
    }

    private void readElement(Listpack out) throws IOException {
        int head = (int) unsigned(1);
        switch (head >> 6) {
            case 0 -> out.append(take(head));
            case 1 -> out.append(take((head & 0x3f) << 8 | unsigned(1)));
            case 2 -> out.append(take(Integer.reverseBytes((int) signed(Integer.BYTES))));
            default -> out.append(integer(head));
        }
    }

    private long integer(int head) throws IOException {
        return switch (head) {
            case 0xfe -> signed(1);
            case 0xc0 -> signed(2);
            case 0xf0 -> signed(3);
            case 0xd0 -> signed(4);
            case 0xe0 -> signed(8);
            default -> {
                expect(head >= ZERO && head <= TWELVE);
                yield head - ZERO;
            }
        };
    }

    private void readZipmap(Listpack out) throws IOException {
        long statedCount = unsigned(1);
        while (!isAtEnd()) {
            out.append(take(size()));
            long valueLength = size();
            long unused = unsigned(1);
            out.append(take(valueLength));
            take(unused);
        }
        expect(statedCount == WIDE || 2 * statedCount == out.size());
    }

    private boolean isAtEnd() throws IOException {
        expect(at < bytes.length());
        boolean atEnd = bytes.at(at) == END;
        expect(!atEnd || at == bytes.length() - 1);
        return atEnd;
    }

    private long size() throws IOException {
        long first = unsigned(1);
        expect(first != END);
        return first == WIDE ? unsigned(Integer.BYTES) : first;
    }

    private long unsigned(int width) throws IOException {
        return signed(width) & ((1L << (Byte.SIZE * width)) - 1);
    }

    private long signed(int width) throws IOException {
        take(width);
        return LittleEndian.getSigned(part.array(), part.offset(), width);
    }

    private Slice take(long length) throws IOException {
        expect(length >= 0 && length <= bytes.length() - at);
        part.wrap(bytes.array(), bytes.offset() + at, (int) length);
        at += part.length();
        return part;
    }

    private void expect(boolean condition) throws IOException {
        if (!condition) {
            throw new IOException("a " + kind + " is damaged");
        }
    }
}
