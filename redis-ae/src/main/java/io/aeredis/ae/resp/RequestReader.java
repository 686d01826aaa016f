package io.aeredis.ae.resp;

import io.aeredis.ae.net.BufferPool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;

/**
 * One connection's input. A turn is {@link #fill}, then {@link #parse} and {@link #consume} until no request is left,
 * then {@link #rest}. The buffer is borrowed for the turn, and grows only as bytes arrive.
 */
public final class RequestReader {
    /** The JDK copies through a native buffer as large as the read, and keeps that buffer. */
    private static final int MAX_READ = 256 * 1024;

    private static final int MIN_READ = 16 * 1024;
    private static final int MAX_BUFFER = Integer.MAX_VALUE - 16;

    private final BufferPool pool;
    private final RequestParser parser = new RequestParser();
    private ByteBuffer buffer;
    private int start;
    private int end;

    public RequestReader(BufferPool pool) {
        this.pool = pool;
    }

    /** Returns how many bytes have been read and not consumed. */
    public int pendingBytes() {
        return end - start;
    }

    /**
     * Returns the bytes in the buffer, consumed or not, less the part of an unfinished request that has been parsed.
     */
    public int bufferedBytes() {
        return parser.awaitedOffset() > 0 ? pendingBytes() - parser.awaitedOffset() : end;
    }

    public int freeBytes() {
        return capacity() - end;
    }

    /** Tells whether the input ends in the middle of an argument that takes many reads. */
    public boolean awaitsLongArgument() {
        return parser.knownSize() > pendingBytes() && parser.knownSize() - parser.awaitedOffset() > BufferPool.LARGEST;
    }

    /** Sets whether only requests as small as a login are accepted. */
    public void setRestricted(boolean restricted) {
        parser.setRestricted(restricted);
    }

    public int capacity() {
        return buffer == null ? 0 : buffer.capacity();
    }

    /** Reads once, and returns the number of bytes, or -1 at the end of the stream. */
    public int fill(ReadableByteChannel source) throws IOException {
        if (capacity() - end < MIN_READ) {
            makeRoom();
        }
        buffer.limit(end + Math.min(buffer.capacity() - end, MAX_READ)).position(end);
        int count = source.read(buffer);
        end = buffer.position();
        return count;
    }

    /**
     * Replaces the batch's content by the next complete requests. They stay valid until the next {@link #fill} or
     * {@link #rest}. Malformed input is reported only when every request before it has been consumed.
     */
    public void parse(RequestBatch batch, long maxBulkLength) throws ProtocolException {
        batch.clear();
        int at = start;
        try {
            while (at != RequestParser.INCOMPLETE && at < end && batch.size() < RequestBatch.CAPACITY) {
                at = parser.parse(buffer.array(), at, end, maxBulkLength, batch);
            }
        } catch (ProtocolException e) {
            if (batch.size() == 0) {
                throw e;
            }
        }
        if (batch.size() > 0) {
            // The caller may consume only part of the batch, so progress in a later request would be misplaced.
            parser.reset();
        }
    }

    /** Drops the input up to the end of the given request of the batch. */
    public void consume(RequestBatch batch, int request) {
        start = batch.inputEnd(request);
    }

    /** Ends a turn: gives the buffer back, unless much unconsumed input is in it. */
    public void rest() {
        int pending = pendingBytes();
        if (pending == 0) {
            clear();
        } else if (pending < capacity() / 4) {
            moveTo(pending <= BufferPool.LARGEST ? pool.acquire(pending) : ByteBuffer.allocate(pending));
        }
    }

    /** Gives up the room that was made for input which has not come. */
    public void trim() {
        int pending = pendingBytes();
        if (capacity() - pending > Math.max(pending / 4, 2 * MIN_READ)) {
            moveTo(ByteBuffer.allocate(pending));
        }
    }

    /** Drops all input. */
    public void clear() {
        if (buffer != null) {
            pool.release(buffer);
        }
        buffer = null;
        start = 0;
        end = 0;
        parser.reset();
    }

    private void makeRoom() throws ProtocolException {
        int pending = pendingBytes();
        if (pending + MIN_READ <= BufferPool.LARGEST) {
            moveTo(pool.acquire(BufferPool.LARGEST));
            return;
        }
        if (pending > MAX_BUFFER - MIN_READ) {
            throw new ProtocolException("too big request");
        }
        long wanted = Math.min(2L * pending, MAX_BUFFER);
        long known = parser.knownSize();
        if (known > pending && known <= wanted + MIN_READ && known - parser.awaitedOffset() > pending / 4) {
            // Stop at the end of a large value. Doing so for a small one too would copy once for each argument.
            wanted = Math.min(known + MIN_READ, MAX_BUFFER);
        }
        if (!pool.hasRoomFor(wanted)) {
            throw new OutOfMemoryError("No room for a request of " + wanted + " bytes");
        }
        moveTo(ByteBuffer.allocate((int) wanted));
    }

    private void moveTo(ByteBuffer target) {
        if (buffer != null) {
            System.arraycopy(buffer.array(), start, target.array(), 0, pendingBytes());
            pool.release(buffer);
        }
        buffer = target;
        end -= start;
        start = 0;
    }
}
