package io.aeredis.ae.resp;

import io.aeredis.ae.net.BufferPool;
import io.aeredis.ae.net.Connection;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.function.LongSupplier;

/**
 * Bytes that wait to be sent. A small output is one pooled buffer, and so one write; a large one is a queue of them.
 *
 * <p>Output that passes the limit is dropped whole and the buffer stays {@linkplain #isOverflowed overflowed}. Nothing
 * is thrown, so that the code that was writing is never interrupted halfway through a change.
 */
public final class OutputBuffer {
    private static final byte[] NO_BYTES = {};

    private final BufferPool pool;
    private final Runnable onGrowth;
    /** The buffers before {@link #tail}, each with its unsent bytes between position and limit. */
    private final ArrayDeque<ByteBuffer> filled = new ArrayDeque<>(0);

    private long filledBytes;
    private LongSupplier limitBytes = () -> Long.MAX_VALUE;
    private int startCapacity = BufferPool.SMALLEST;
    private long peakBytes;
    private long peakSinceMillis;
    private boolean overflowed;
    /** The buffer being written to. Its position is the first unsent byte. */
    private ByteBuffer tail;

    /** The tail's array and the end of its content: {@link RespWriter} encodes straight into them. */
    byte[] array = NO_BYTES;

    int end;

    /**
     * Creates a buffer that calls {@code onGrowth} whenever it stops being empty, and for each further buffer that it
     * fills.
     */
    public OutputBuffer(BufferPool pool, Runnable onGrowth) {
        this.pool = pool;
        this.onGrowth = onGrowth;
    }

    /** Returns the number of unsent bytes. Between two sends, it also serves as a mark for {@link #truncate}. */
    public long size() {
        return tail == null ? 0 : filledBytes + end - tail.position();
    }

    /** Returns how many filled buffers wait ahead of the newest. */
    public int queuedBuffers() {
        return filled.size();
    }

    public long queuedBytes() {
        return filledBytes;
    }

    public int newestCapacity() {
        return array.length;
    }

    /** Returns the least size of the buffer that is borrowed for the first byte. */
    public int startCapacity() {
        return startCapacity;
    }

    /** Spares a client whose replies are usually long the copying from a small buffer into larger ones. */
    public void setStartCapacity(int bytes) {
        startCapacity = bytes;
    }

    /** Returns the most bytes that have lately waited for one send. */
    public long peakBytes() {
        return peakBytes;
    }

    /** Starts a new peak if the present one has been gathered for long enough. */
    public void agePeak(long nowMillis, long lifetimeMillis) {
        if (nowMillis - peakSinceMillis >= lifetimeMillis) {
            peakSinceMillis = nowMillis;
            peakBytes = size();
        }
    }

    /** Sets the limit, which is asked anew whenever the output needs another buffer. */
    public void setLimit(LongSupplier bytes) {
        limitBytes = bytes;
    }

    /** Overflows now if that many more bytes would do so later, to save the time and memory of writing them. */
    public void announce(long bytes) {
        if (bytes > limitBytes.getAsLong() - size()) {
            overflowed = true;
            clear();
            onGrowth.run();
        }
    }

    public boolean isOverflowed() {
        return overflowed;
    }

    public void write(byte[] source, int offset, int length) {
        int copied = 0;
        while (copied < length && !overflowed) {
            if (end == array.length) {
                grow(Math.min(length - copied, BufferPool.LARGEST));
            }
            int count = Math.min(length - copied, array.length - end);
            System.arraycopy(source, offset + copied, array, end, count);
            end += count;
            copied += count;
        }
    }

    /** Drops everything written since {@link #size} had the given value. */
    public void truncate(long mark) {
        if (mark >= size()) {
            return;
        }
        while (filledBytes > mark) {
            pool.release(tail);
            ByteBuffer previous = filled.removeLast();
            filledBytes -= previous.remaining();
            setTail(previous, previous.limit());
        }
        end = tail.position() + (int) (mark - filledBytes);
    }

    /** Sends until the channel is full or about {@code maxBytes} have gone, and returns how many did. */
    public long sendTo(WritableByteChannel channel, long maxBytes) throws IOException {
        peakBytes = Math.max(peakBytes, size());
        long sent = 0;
        while (!filled.isEmpty()) {
            int count = channel.write(filled.getFirst());
            sent += count;
            filledBytes -= count;
            if (filled.getFirst().hasRemaining()) {
                return sent;
            }
            pool.release(filled.removeFirst());
            if (sent >= maxBytes) {
                return sent;
            }
        }
        if (size() > 0) {
            sent += channel.write(tail.limit(end));
        }
        if (size() == 0) {
            clear();
        }
        return sent;
    }

    /** Sends what it can now, and the rest as room comes. If the connection is lost, a read finds that. */
    public void drainTo(Connection connection) {
        try {
            sendTo(connection, Long.MAX_VALUE);
        } catch (IOException lost) {
            clear();
        }
        connection.onWritable(size() > 0 ? () -> drainTo(connection) : null);
    }

    /** Moves all bytes to the end of another buffer. */
    public void moveTo(OutputBuffer target) {
        for (ByteBuffer chunk : filled) {
            target.write(chunk.array(), chunk.position(), chunk.remaining());
        }
        if (tail != null) {
            target.write(array, tail.position(), end - tail.position());
        }
        clear();
    }

    /** Drops all bytes and gives the buffers back. */
    public void clear() {
        while (!filled.isEmpty()) {
            pool.release(filled.removeFirst());
        }
        if (tail != null) {
            pool.release(tail);
        }
        filledBytes = 0;
        tail = null;
        array = NO_BYTES;
        end = 0;
    }

    /** Makes room for {@code count} adjacent bytes at {@link #end}; at most {@link BufferPool#LARGEST}. */
    void reserve(int count) {
        if (count > array.length - end) {
            grow(count);
        }
    }

    /** Replaces {@code reserved} adjacent bytes, written when {@link #size} was {@code mark}, by as many or fewer. */
    void fillGap(long mark, int reserved, byte[] content, int length) {
        if (overflowed) {
            return;
        }
        ByteBuffer chunk = tail.limit(end);
        long chunkStart = filledBytes;
        if (mark < chunkStart) {
            for (Iterator<ByteBuffer> earlier = filled.descendingIterator(); mark < chunkStart; ) {
                chunk = earlier.next();
                chunkStart -= chunk.remaining();
            }
            filledBytes -= reserved - length;
        } else {
            end -= reserved - length;
        }
        int at = chunk.position() + (int) (mark - chunkStart);
        System.arraycopy(chunk.array(), at + reserved, chunk.array(), at + length, chunk.limit() - at - reserved);
        System.arraycopy(content, 0, chunk.array(), at, length);
        chunk.limit(chunk.limit() - (reserved - length));
    }

    private void grow(int count) {
        boolean starved = filledBytes > 0 && !pool.hasRoomFor(BufferPool.LARGEST);
        announce(overflowed || starved ? Long.MAX_VALUE : count);
        if (tail == null) {
            setTail(pool.acquire(Math.max(count, startCapacity)), 0);
            onGrowth.run();
            return;
        }
        int unsent = end - tail.position();
        if (array.length < BufferPool.LARGEST && unsent + count <= BufferPool.LARGEST) {
            ByteBuffer larger = pool.acquire(unsent + count);
            System.arraycopy(array, tail.position(), larger.array(), 0, unsent);
            pool.release(tail);
            setTail(larger, unsent);
        } else {
            filled.addLast(tail.limit(end));
            filledBytes += unsent;
            setTail(pool.acquire(BufferPool.LARGEST), 0);
            onGrowth.run();
        }
    }

    private void setTail(ByteBuffer buffer, int contentEnd) {
        tail = buffer;
        array = buffer.array();
        end = contentEnd;
    }
}
