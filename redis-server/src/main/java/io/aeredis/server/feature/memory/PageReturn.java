package io.aeredis.server.feature.memory;

import io.aeredis.ae.Clock;
import io.aeredis.ds.Storage;
import io.aeredis.server.keyspace.KeyspaceListener;
import io.aeredis.server.spi.FeatureContext;

/**
 * Has freed pages and other old garbage collected, which lets the JVM give them back to the system. Left alone it would
 * not collect before its heap is full, and on an idle server never. An embedded server leaves all that to its
 * application.
 */
final class PageReturn {
    private static final long MIN_BYTES_WHILE_BUSY = 48 << 20;
    private static final long MIN_BYTES_WHEN_QUIET = 16 << 20;
    private static final long QUIET_NANOS = 1_000_000_000;

    private final Storage storage;
    private final Heap heap;
    private final Clock clock;
    private final boolean ownsHeap;
    private long droppedAtCollection;
    private long droppedAtLastTick;
    private long lastDropNanos;

    /** The least that the heap has held besides pages since the last collection. */
    private long leastOtherBytes = Long.MAX_VALUE;

    PageReturn(FeatureContext context, Heap heap) {
        this.heap = heap;
        storage = context.keyspace().storage();
        clock = context.loop().clock();
        ownsHeap = !context.folder().isEmbedded();
        if (ownsHeap) {
            context.cron().add(this::collectIfWorthwhile);
            context.keyspace().addListener(new KeyspaceListener() {
                /** A flush that frees much is a pause already. A second one would hit whatever load comes next. */
                @Override
                public void flushed() {
                    collectIfWorthwhile();
                }
            });
        }
    }

    /** Returns all that can be returned, now. */
    void purge() {
        storage.dropSpares();
        if (ownsHeap) {
            heap.collect();
            collected();
        }
    }

    private void collectIfWorthwhile() {
        long dropped = storage.droppedBytes();
        if (dropped != droppedAtLastTick) {
            droppedAtLastTick = dropped;
            lastDropNanos = clock.monotonicNanos();
        }
        long held = storage.reservedBytes();
        // The JVM may have collected some of it unasked.
        long garbage = Math.min(dropped - droppedAtCollection, heap.usedBytes() - held);
        long tolerated =
                clock.monotonicNanos() - lastDropNanos > QUIET_NANOS ? MIN_BYTES_WHEN_QUIET : MIN_BYTES_WHILE_BUSY;
        if ((garbage > Math.max(tolerated, held / 4) || hasOldGarbage(held)) && heap.collectIfDue()) {
            collected();
        }
    }

    /**
     * Buffers and scripts' values that outlive a young collection pile up in the old generation, which the serial
     * collector of a recent JDK grows up to the heap's limit before it collects there.
     */
    private boolean hasOldGarbage(long held) {
        long used = heap.usedBytes();
        leastOtherBytes = Math.min(leastOtherBytes, used - held);
        long live = held + leastOtherBytes;
        long limit = live + Math.max(MIN_BYTES_WHILE_BUSY, live / 4);
        return used > limit && heap.tenuredBytes() > limit;
    }

    private void collected() {
        droppedAtCollection = storage.droppedBytes();
        leastOtherBytes = heap.usedBytes() - storage.reservedBytes();
    }
}
