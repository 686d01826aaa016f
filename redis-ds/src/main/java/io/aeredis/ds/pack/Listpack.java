package io.aeredis.ds.pack;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import java.util.function.Predicate;

/**
 * A sequence of strings and integers in one run of bytes, which can be walked in both directions. This class is a view.
 * A <em>position</em> is an element's offset in those bytes; it holds until something before it changes.
 *
 * <pre>
 * | total bytes (4) | count (2), 65535 if unknown | element ... | 0xFF |
 *
 * element:  | head | data | length of head and data, readable backwards |
 * head:     0xxxxxxx            an integer of 7 bits        0xF0 + 4 bytes  a string's length
 *           10xxxxxx            a string's length, 6 bits   0xF1 to 0xF4    an integer of 2, 3, 4 or 8 bytes
 *           110xxxxx + 1 byte   an integer of 13 bits
 *           1110xxxx + 1 byte   a string's length, 12 bits
 * </pre>
 *
 * A string that spells an integer is always stored as that integer. Slices passed in must not point into the listpack.
 */
public final class Listpack {
    /** No position: what lies before the first element and after the last. */
    public static final int NONE = -1;

    public static final int EMPTY_BYTES = 7;
    /** The most that an element takes beyond its string's length. */
    public static final int MAX_ELEMENT_OVERHEAD = 10;
    /** No listpack may grow beyond this, whatever the thresholds say. */
    public static final int MAX_BYTES = 1 << 30;

    static final int HEADER_BYTES = 6;
    private static final int COUNT_AT = 4;
    static final int UNKNOWN_COUNT = 0xffff;
    static final int END = 0xff;
    static final int LONG_STRING = 0xf0;

    private final Slice scratch = new Slice();
    private ByteRegion bytes;

    /** Points this view at a listpack, and returns it. */
    public Listpack wrap(ByteRegion region) {
        bytes = region;
        return this;
    }

    /** Lays out an empty listpack in the region, and points this view at it. */
    public Listpack initialize(ByteRegion region) {
        bytes = region;
        region.resize(EMPTY_BYTES);
        region.array()[region.offset() + HEADER_BYTES] = (byte) END;
        writeHeader(0);
        return this;
    }

    public int byteLength() {
        return bytes.length();
    }

    public int size() {
        int count = storedCount();
        if (count == UNKNOWN_COUNT) {
            count = 0;
            for (int at = first(); at != NONE; at = next(at)) {
                count++;
            }
        }
        return count;
    }

    public int first() {
        return bytes.length() == EMPTY_BYTES ? NONE : HEADER_BYTES;
    }

    public int last() {
        return previous(end());
    }

    /** Returns the position at which an inserted element becomes the last. */
    public int end() {
        return bytes.length() - 1;
    }

    public int next(int position) {
        int next = after(position);
        return next == end() ? NONE : next;
    }

    public int previous(int position) {
        if (position == HEADER_BYTES) {
            return NONE;
        }
        int length = 0;
        int at = position;
        int part;
        do {
            part = byteAt(--at);
            length |= (part & 0x7f) << (7 * (position - at - 1));
        } while (part >= 0x80);
        return at - length;
    }

    /** Returns the position of the element at an index, which counts from the end if negative, or NONE. */
    public int seek(long index) {
        int size = size();
        long wanted = index < 0 ? index + size : index;
        if (wanted < 0 || wanted >= size) {
            return NONE;
        }
        boolean forward = wanted <= size / 2;
        int at = forward ? HEADER_BYTES : end();
        for (long steps = forward ? wanted : size - wanted; steps > 0; steps--) {
            at = forward ? after(at) : previous(at);
        }
        return at;
    }

    public boolean isInteger(int position) {
        int head = byteAt(position);
        return head < 0x80 || (head & 0xe0) == 0xc0 || head > LONG_STRING;
    }

    /** Returns an element for which {@link #isInteger} holds. */
    public long integer(int position) {
        int head = byteAt(position);
        if (head < 0x80) {
            return head;
        }
        if (head < LONG_STRING) {
            return ((long) (head << 8 | byteAt(position + 1)) << 51) >> 51;
        }
        return LittleEndian.getSigned(bytes.array(), bytes.offset() + position + 1, integerWidth(head));
    }

    /** Points the slice at an element, spelling it if it is an integer, and returns the slice. */
    public Slice get(int position, Slice into) {
        if (isInteger(position)) {
            return into.wrapDecimal(integer(position));
        }
        int head = byteAt(position);
        int headBytes = head < 0xc0 ? 1 : head < LONG_STRING ? 2 : 5;
        return into.wrap(bytes.array(), bytes.offset() + position + headBytes, contentLength(position) - headBytes);
    }

    /** Shows the visitor {@code count} elements from a position on, and returns false if it refused one. */
    public boolean visit(int position, int count, Slice view, Predicate<Slice> visitor) {
        byte[] array = bytes.array();
        int base = bytes.offset();
        int at = position;
        for (int left = count; left > 0; left--) {
            int head = array[base + at] & 0xff;
            if ((head & 0xc0) == 0x80) {
                // A short string, which is the usual element, needs nothing decoded twice.
                view.wrap(array, base + at + 1, head & 0x3f);
                at += 2 + (head & 0x3f);
            } else {
                get(at, view);
                at = after(at);
            }
            if (!visitor.test(view)) {
                return false;
            }
        }
        return true;
    }

    /** Returns the first position from {@code from} on that holds the value, looking at every {@code stride}th. */
    public int find(int from, Slice value, int stride) {
        long number = Longs.parse(value);
        boolean numeric = Longs.isValid(number, value);
        int end = end();
        int at = from == NONE ? end : from;
        while (at < end) {
            if (isInteger(at)
                    ? numeric && integer(at) == number
                    : get(at, scratch).equals(value)) {
                return at;
            }
            for (int skipped = 0; skipped < stride && at < end; skipped++) {
                at = after(at);
            }
        }
        return NONE;
    }

    public void append(Slice value) {
        insert(end(), value);
    }

    public void append(long value) {
        insert(end(), value);
    }

    /** Inserts before a position, which is then that of the new element. */
    public void insert(int position, Slice value) {
        put(position, 0, value);
        changeCount(1);
    }

    public void insert(int position, long value) {
        put(position, 0, value);
        changeCount(1);
    }

    public void replace(int position, Slice value) {
        put(position, after(position) - position, value);
        changeCount(0);
    }

    public void replace(int position, long value) {
        put(position, after(position) - position, value);
        changeCount(0);
    }

    /** Deletes up to {@code count} elements, and returns the position of the one after them, or NONE. */
    public int delete(int position, int count) {
        int to = position;
        int deleted = 0;
        for (; deleted < count && to != end(); deleted++) {
            to = after(to);
        }
        bytes.splice(position, to - position, 0);
        changeCount(-deleted);
        return position == end() ? NONE : position;
    }

    /** Appends the elements of another listpack, from a position of it to its end. */
    public void appendAll(Listpack source, int from) {
        int count = 0;
        for (int at = from; at != NONE; at = source.next(at)) {
            count++;
        }
        int length = count == 0 ? 0 : source.end() - from;
        int at = end();
        bytes.splice(at, 0, length);
        System.arraycopy(
                source.bytes.array(),
                source.bytes.offset() + Math.max(from, 0),
                bytes.array(),
                bytes.offset() + at,
                length);
        changeCount(count);
    }

    private void put(int position, int removed, Slice value) {
        long number = Longs.parse(value);
        if (Longs.isValid(number, value)) {
            put(position, removed, number);
            return;
        }
        int length = value.length();
        int headBytes = stringHeadBytes(length);
        int at = openElement(position, removed, headBytes + length);
        byte[] array = bytes.array();
        if (headBytes == 1) {
            array[at] = (byte) (0x80 | length);
        } else if (headBytes == 2) {
            array[at] = (byte) (0xe0 | length >> 8);
            array[at + 1] = (byte) length;
        } else {
            array[at] = (byte) LONG_STRING;
            LittleEndian.putInt(array, at + 1, length);
        }
        value.copyTo(array, at + headBytes);
    }

    private void put(int position, int removed, long value) {
        int bits = Long.SIZE + 1 - Long.numberOfLeadingZeros(value < 0 ? ~value : value);
        if (value >= 0 && bits <= 8) {
            int at = openElement(position, removed, 1);
            bytes.array()[at] = (byte) value;
        } else if (bits <= 13) {
            int at = openElement(position, removed, 2);
            bytes.array()[at] = (byte) (0xc0 | ((value >> 8) & 0x1f));
            bytes.array()[at + 1] = (byte) value;
        } else {
            int head = LONG_STRING + Math.min((bits + 7) / 8 - 1, 4);
            int at = openElement(position, removed, 1 + integerWidth(head));
            bytes.array()[at] = (byte) head;
            LittleEndian.put(bytes.array(), at + 1, integerWidth(head), value);
        }
    }

    /** Makes room for an element and writes its trailing length. Returns where its head goes in the array. */
    private int openElement(int position, int removed, int contentLength) {
        int trailer = trailerBytes(contentLength);
        bytes.splice(position, removed, contentLength + trailer);
        int at = bytes.offset() + position;
        for (int i = 0; i < trailer; i++) {
            int part = (contentLength >> (7 * (trailer - 1 - i))) & 0x7f;
            bytes.array()[at + contentLength + i] = (byte) (i == 0 ? part : part | 0x80);
        }
        return at;
    }

    int after(int position) {
        int length = contentLength(position);
        return position + length + trailerBytes(length);
    }

    int contentLength(int position) {
        int head = byteAt(position);
        if (head < 0xc0) {
            return head < 0x80 ? 1 : 1 + (head & 0x3f);
        }
        if (head < LONG_STRING) {
            return head < 0xe0 ? 2 : 2 + ((head & 0x0f) << 8 | byteAt(position + 1));
        }
        return head == LONG_STRING
                ? 5 + LittleEndian.getInt(bytes.array(), bytes.offset() + position + 1)
                : 1 + integerWidth(head);
    }

    static int stringHeadBytes(int length) {
        return length < 1 << 6 ? 1 : length < 1 << 12 ? 2 : 5;
    }

    private static int integerWidth(int head) {
        return head == LONG_STRING + 4 ? Long.BYTES : head - LONG_STRING + 1;
    }

    /** The bounds beyond the first are one lower than seven bits a byte would allow, because Redis's are. */
    static int trailerBytes(int contentLength) {
        if (contentLength <= 127) {
            return 1;
        }
        return contentLength < 16383 ? 2 : contentLength < 2097151 ? 3 : contentLength < 268435455 ? 4 : 5;
    }

    int byteAt(int position) {
        return bytes.array()[bytes.offset() + position] & 0xff;
    }

    int storedCount() {
        return LittleEndian.getUnsignedShort(bytes.array(), bytes.offset() + COUNT_AT);
    }

    private void changeCount(int difference) {
        boolean known = storedCount() != UNKNOWN_COUNT;
        writeHeader(known ? storedCount() + difference : difference < 0 ? size() : UNKNOWN_COUNT);
    }

    private void writeHeader(int count) {
        LittleEndian.putInt(bytes.array(), bytes.offset(), bytes.length());
        LittleEndian.putShort(bytes.array(), bytes.offset() + COUNT_AT, Math.min(count, UNKNOWN_COUNT));
    }
}
