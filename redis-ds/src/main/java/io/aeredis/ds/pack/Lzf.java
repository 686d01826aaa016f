package io.aeredis.ds.pack;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import java.util.Arrays;

/**
 * The LZF format of liblzf, which RDB files and the inner nodes of lists use. It is a sequence of these:
 *
 * <pre>
 * 000LLLLL | L + 1 bytes           literal bytes
 * LLLddddd | dddddddd              a copy of L + 2 bytes from d + 1 bytes back in the output, L from 1 to 6
 * 111ddddd | LLLLLLLL | dddddddd   the same, of L + 9 bytes
 * </pre>
 *
 * A copy may overlap what it writes, which makes it a repetition.
 */
public final class Lzf {
    /** What {@link #compress} returns if the room is too small. */
    public static final int NO_ROOM = -1;

    private static final int MAX_LITERALS = 32;
    private static final int MIN_COPY = 3;
    private static final int LONG_COPY = 9;
    private static final int MAX_COPY = LONG_COPY + 255;
    private static final int MAX_DISTANCE = 1 << 13;
    private static final int MAX_HASH_BITS = 12;
    private static final int SHORT_RUN = 2 * Long.BYTES;

    private Lzf() {}

    /** Writes at most {@code room} bytes, and returns how many, or {@link #NO_ROOM}. */
    public static int compress(Slice input, byte[] target, int offset, int room) {
        return compress(input, target, offset, room, new int[1 << hashBits(input)]);
    }

    /** Returns working memory for any number of calls of {@link #compress(Slice, byte[], int, int, int[])}. */
    public static int[] newTable() {
        return new int[1 << MAX_HASH_BITS];
    }

    private static int hashBits(Slice input) {
        return Math.min(Integer.SIZE - Integer.numberOfLeadingZeros(input.length() | 1), MAX_HASH_BITS);
    }

    /** Compresses without allocating. */
    public static int compress(Slice input, byte[] target, int offset, int room, int[] lastSeen) {
        byte[] source = input.array();
        int start = input.offset();
        int end = start + input.length();
        int hashBits = hashBits(input);
        // Where three bytes with each hash were last seen, counted from the start. Every candidate is verified.
        Arrays.fill(lastSeen, 0, 1 << hashBits, 0);
        Output out = new Output(target, offset, offset + room);
        int literalsFrom = start;
        int at = start + 1;
        while (at <= end - MIN_COPY) {
            int triple = tripleAt(source, at);
            int slot = (triple * 0x9e3779b1) >>> (Integer.SIZE - hashBits);
            int earlier = start + lastSeen[slot];
            lastSeen[slot] = at - start;
            if (at - earlier > MAX_DISTANCE || tripleAt(source, earlier) != triple) {
                at++;
                continue;
            }
            int most = Math.min(end - at, MAX_COPY);
            int mismatch = Arrays.mismatch(source, earlier, earlier + most, source, at, at + most);
            int length = mismatch < 0 ? most : mismatch;
            if (!out.literals(source, literalsFrom, at) || !out.copy(at - earlier, length)) {
                return NO_ROOM;
            }
            at += length;
            literalsFrom = at;
        }
        return out.literals(source, literalsFrom, end) ? out.at - offset : NO_ROOM;
    }

    /**
     * Tells whether the input was well-formed and came to exactly {@code length} bytes. Whatever it holds, nothing
     * outside that part of the target is read or written.
     */
    public static boolean decompress(Slice input, byte[] target, int offset, int length) {
        byte[] source = input.array();
        int in = input.offset();
        int inEnd = in + input.length();
        int out = offset;
        int outEnd = offset + length;
        while (in < inEnd) {
            int head = source[in++] & 0xff;
            int count;
            if (head < MAX_LITERALS) {
                count = head + 1;
                if (count > inEnd - in || count > outEnd - out) {
                    return false;
                }
                copy(source, in, target, out, count, Math.min(inEnd - in, outEnd - out));
                in += count;
            } else {
                count = (head >> 5) + 2;
                if (inEnd - in < (count == LONG_COPY ? 2 : 1)) {
                    return false;
                }
                count += count == LONG_COPY ? source[in++] & 0xff : 0;
                int distance = ((head & 0x1f) << 8 | (source[in++] & 0xff)) + 1;
                if (distance > out - offset || count > outEnd - out) {
                    return false;
                }
                repeat(target, out - distance, out, count, outEnd - out);
            }
            out += count;
        }
        return out == outEnd;
    }

    /** Each round may copy all that the rounds before it wrote, so a short pattern doubles. */
    private static void repeat(byte[] array, int from, int to, int count, int room) {
        int end = to + count;
        int at = to;
        while (at < end) {
            int step = Math.min(at - from, end - at);
            copy(array, from, array, at, step, room - (at - to));
            at += step;
        }
    }

    /** For a short run, two words are far quicker than an exact copy. What follows overwrites the excess. */
    private static void copy(byte[] source, int from, byte[] target, int to, int count, int room) {
        if (count > SHORT_RUN || room < SHORT_RUN) {
            System.arraycopy(source, from, target, to, count);
        } else {
            long second = LittleEndian.getLong(source, from + Long.BYTES);
            LittleEndian.putLong(target, to, LittleEndian.getLong(source, from));
            LittleEndian.putLong(target, to + Long.BYTES, second);
        }
    }

    private static int tripleAt(byte[] source, int at) {
        return LittleEndian.getUnsignedShort(source, at) | source[at + 2] << 16;
    }

    /** The compressed bytes. Each method returns false if there is no room. */
    private static final class Output {
        private final byte[] array;
        private final int end;
        private int at;

        Output(byte[] array, int at, int end) {
            this.array = array;
            this.at = at;
            this.end = end;
        }

        boolean literals(byte[] source, int from, int to) {
            for (int left = to - from; left > 0; left -= MAX_LITERALS) {
                int count = Math.min(left, MAX_LITERALS);
                if (count >= end - at) {
                    return false;
                }
                array[at++] = (byte) (count - 1);
                System.arraycopy(source, to - left, array, at, count);
                at += count;
            }
            return true;
        }

        boolean copy(int distance, int length) {
            boolean isLong = length >= LONG_COPY;
            if (end - at < (isLong ? 3 : 2)) {
                return false;
            }
            array[at++] = (byte) ((Math.min(length, LONG_COPY) - 2) << 5 | (distance - 1) >> 8);
            if (isLong) {
                array[at++] = (byte) (length - LONG_COPY);
            }
            array[at++] = (byte) (distance - 1);
            return true;
        }
    }
}
