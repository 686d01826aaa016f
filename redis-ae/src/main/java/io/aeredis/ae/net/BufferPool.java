package io.aeredis.ae.net;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.function.LongPredicate;

/** Lends heap buffers of 1, 4, 16 and 64 KiB to the connections of one loop, so that an idle connection owns none. */
public final class BufferPool {
    public static final int SMALLEST = 1 << 10;
    public static final int LARGEST = 1 << 16;
    private static final int KEPT_BYTES_PER_SIZE = 1 << 20;
    private static final int KEPT_LARGEST = 256;

    private final List<ArrayDeque<ByteBuffer>> shelves =
            List.of(new ArrayDeque<>(), new ArrayDeque<>(), new ArrayDeque<>(), new ArrayDeque<>());

    private LongPredicate room = bytes -> true;
    private boolean shared;

    /** Sets whether several threads borrow and return buffers for now. Only then is a lock taken. */
    public void setShared(boolean shared) {
        this.shared = shared;
    }

    /** Sets what is asked whether the heap can spare that many bytes. */
    public void setRoom(LongPredicate room) {
        this.room = room;
    }

    /** Tells whether a connection may have one more buffer of this size. */
    public boolean hasRoomFor(long capacity) {
        if (!shared) {
            return findsRoom(capacity);
        }
        synchronized (shelves) {
            return findsRoom(capacity);
        }
    }

    private boolean findsRoom(long capacity) {
        return (capacity == LARGEST && !shelves.get(shelfFor(LARGEST)).isEmpty()) || room.test(capacity);
    }

    /** Returns an empty buffer of at least the given capacity, which must not exceed {@link #LARGEST}. */
    public ByteBuffer acquire(int minCapacity) {
        int shelf = shelfFor(minCapacity);
        ByteBuffer buffer;
        if (shared) {
            synchronized (shelves) {
                buffer = shelves.get(shelf).pollLast();
            }
        } else {
            buffer = shelves.get(shelf).pollLast();
        }
        return buffer != null ? buffer.clear() : ByteBuffer.allocate(SMALLEST << (2 * shelf));
    }

    /** Takes a buffer back. One of another size, or beyond what is worth keeping, is left to the collector. */
    public void release(ByteBuffer buffer) {
        int capacity = buffer.capacity();
        int shelf = shelfFor(capacity);
        if (capacity > LARGEST || capacity != SMALLEST << (2 * shelf)) {
            return;
        }
        if (shared) {
            synchronized (shelves) {
                keep(shelves.get(shelf), buffer);
            }
        } else {
            keep(shelves.get(shelf), buffer);
        }
    }

    private static void keep(ArrayDeque<ByteBuffer> kept, ByteBuffer buffer) {
        if (kept.size() < Math.max(KEPT_LARGEST, KEPT_BYTES_PER_SIZE / buffer.capacity())) {
            kept.addLast(buffer);
        }
    }

    /** Lets go of half of the waiting buffers. Called now and then, it returns what a burst left behind. */
    public void trim() {
        for (ArrayDeque<ByteBuffer> shelf : shelves) {
            for (int surplus = shelf.size() / 2; surplus > 0; surplus--) {
                shelf.removeFirst();
            }
        }
    }

    /** Returns the capacity of the buffer that {@link #acquire} gives for this many bytes. */
    public static int capacityFor(int bytes) {
        return SMALLEST << (2 * shelfFor(bytes));
    }

    private static int shelfFor(int capacity) {
        int bitsAboveSmallest = Integer.SIZE - Integer.numberOfLeadingZeros((Math.max(capacity, 1) - 1) / SMALLEST);
        return (bitsAboveSmallest + 1) / 2;
    }
}
