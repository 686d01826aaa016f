package io.aeredis.server.feature.replication;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * The latest bytes of the stream, in blocks. An offset is the number of bytes that came before.
 *
 * <pre>
 * | dropped | held ...        | ...             | ...   | free |
 * ^ base    ^ start                                     ^ end
 * </pre>
 */
final class Backlog {
    private static final int BLOCK_BYTES = 64 * 1024;
    private static final int MAX_SPARE_BLOCKS = 256;

    private final List<ByteBuffer> blocks = new ArrayList<>();
    /** A block lives long enough to be promoted, so each that is not used again would grow the old generation. */
    private final ArrayDeque<ByteBuffer> spare = new ArrayDeque<>();

    private long base;
    private long start;
    private long end;

    Backlog(long offset) {
        base = offset;
        start = offset;
        end = offset;
    }

    long start() {
        return start;
    }

    long end() {
        return end;
    }

    long memoryBytes() {
        return (long) blocks.size() * BLOCK_BYTES;
    }

    void append(byte[] source, int offset, int length) {
        for (int done = 0; done < length; ) {
            int index = indexOf(end);
            if (index == blocks.size()) {
                blocks.add(spare.isEmpty() ? ByteBuffer.allocate(BLOCK_BYTES) : spare.removeLast());
            }
            int count = Math.min(length - done, BLOCK_BYTES - placeOf(end));
            System.arraycopy(source, offset + done, blocks.get(index).array(), placeOf(end), count);
            done += count;
            end += count;
        }
    }

    /** Returns a view of the bytes between two offsets, or of the first of them. It is good until the next call. */
    ByteBuffer view(long from, long to) {
        int place = placeOf(from);
        return blocks.get(indexOf(from))
                .limit((int) Math.min(BLOCK_BYTES, place + to - from))
                .position(place);
    }

    void dropAfter(long offset) {
        end = offset;
    }

    void dropBefore(long offset) {
        start = Math.max(start, offset);
        int count = indexOf(start);
        if (count > 0) {
            for (int i = 0; i < count && spare.size() < MAX_SPARE_BLOCKS; i++) {
                spare.addLast(blocks.get(i));
            }
            blocks.subList(0, count).clear();
            base += (long) count * BLOCK_BYTES;
        }
    }

    /** Lets go of some spare blocks. Called now and then, it returns what a burst left behind. */
    void releaseSpares() {
        for (int surplus = spare.size() / 4; surplus > 0; surplus--) {
            spare.removeFirst();
        }
    }

    private int indexOf(long offset) {
        return (int) ((offset - base) / BLOCK_BYTES);
    }

    private int placeOf(long offset) {
        return (int) (offset - base) & (BLOCK_BYTES - 1);
    }
}
