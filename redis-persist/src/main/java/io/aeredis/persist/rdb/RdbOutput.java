package io.aeredis.persist.rdb;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import io.aeredis.persist.Chunk;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Writes numbers and strings into chunks. A string that is longer than a chunk is not copied at once: it waits in a
 * backlog, with whatever is written after it, and its bytes must stay where they are until that has been drained.
 *
 * <p>A string that is worth compressing becomes one span, or a run of them if it is long. In place of its length each
 * has four bytes before it with the length of the whole string, which {@link ChunkOutput} replaces.
 */
final class RdbOutput {
    static final int SPAN_HEAD_BYTES = Integer.BYTES;

    private static final int MAX_INTEGER_LENGTH = 11;
    private static final int MIN_COMPRESSED_LENGTH = 21;

    /** Compressed bytes are gathered in one array, and may come to a little more than the string. */
    private static final int MAX_COMPRESSED_LENGTH = 1 << 30;

    private static final class LongString {
        final Slice bytes;
        final Sds following = new Sds();
        int written;

        LongString(Slice source) {
            bytes = new Slice().wrap(source);
        }
    }

    private final boolean compresses;
    private final Deque<LongString> backlog = new ArrayDeque<>(0);
    private Chunk chunk;

    RdbOutput(boolean compresses) {
        this.compresses = compresses;
    }

    void continueIn(Chunk next) {
        chunk = next;
    }

    void unsignedByte(int value) {
        target().appendByte(value);
    }

    void number(long value) {
        Prefix.appendNumber(target(), value);
    }

    /** Writes eight bytes, little-endian. */
    void fixed(long value) {
        Prefix.appendFixed(target(), value, Long.BYTES);
    }

    void string(Slice bytes) {
        long value = bytes.length() <= MAX_INTEGER_LENGTH ? Longs.parse(bytes) : Longs.INVALID;
        if (value == (int) value) {
            int form = value == (byte) value ? 0 : value == (short) value ? 1 : 2;
            Prefix.appendFixed(target().appendByte(Prefix.INTEGER_8 + form), value, 1 << form);
        } else if (bytes.length() > Chunk.FULL_BYTES) {
            backlog.addLast(new LongString(bytes));
        } else if (hasBacklog()) {
            number(bytes.length());
            target().append(bytes);
        } else {
            writePart(bytes, 0, bytes.length());
        }
    }

    boolean hasBacklog() {
        return !backlog.isEmpty();
    }

    /** Moves about a chunk's worth of the backlog into the chunk. */
    void drainSome() {
        LongString first = backlog.getFirst();
        int from = first.written;
        first.written += Math.min(first.bytes.length() - from, Chunk.FULL_BYTES);
        writePart(first.bytes.sub(from, first.written), from, first.bytes.length());
        if (first.written == first.bytes.length()) {
            chunk.bytes().append(backlog.removeFirst().following.view());
        }
    }

    private void writePart(Slice part, int offset, int wholeLength) {
        if (compresses && wholeLength >= MIN_COMPRESSED_LENGTH && wholeLength <= MAX_COMPRESSED_LENGTH) {
            Prefix.appendFixed(chunk.bytes(), wholeLength, SPAN_HEAD_BYTES);
            chunk.appendSpan(part);
        } else {
            if (offset == 0) {
                Prefix.appendNumber(chunk.bytes(), wholeLength);
            }
            chunk.bytes().append(part);
        }
    }

    private Sds target() {
        return backlog.isEmpty() ? chunk.bytes() : backlog.getLast().following;
    }
}
