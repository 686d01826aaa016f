package io.aeredis.server.feature.memory;

import io.aeredis.ae.Clock;
import io.aeredis.ds.Storage;
import java.lang.management.ManagementFactory;
import java.lang.ref.SoftReference;

/**
 * Watches the JVM's heap, which others may fill too.
 *
 * <p>Once the heap is half full, a reserve is held by a soft reference. The JVM gives that up before it fails an
 * allocation, so whatever change is under way can finish. The loss of the reserve is the sign that the heap is truly
 * exhausted, which the figures of {@link Runtime} cannot tell, since they count garbage as used.
 */
final class Heap {
    private static final long MAX_RESERVE_BYTES = 64 << 20;

    /** Each of many servers in one JVM holds its own. */
    private static final long MAX_EMBEDDED_RESERVE_BYTES = 4 << 20;

    /** Collections that are asked for take at most one part in this many of the time. */
    private static final int COLLECTION_SHARE = 10;

    private final Runtime runtime = Runtime.getRuntime();
    private final long maxBytes = runtime.maxMemory();
    private final int reserveBytes;
    private final Clock clock;
    private final Storage storage;
    private SoftReference<byte[]> reserve = new SoftReference<>(null);
    private boolean exhausted;
    private boolean justCollected;
    private long nextCollectionNanos;

    Heap(Clock clock, Storage storage, boolean embedded) {
        this.storage = storage;
        reserveBytes = (int) Math.min(maxBytes / 16, embedded ? MAX_EMBEDDED_RESERVE_BYTES : MAX_RESERVE_BYTES);
        this.clock = clock;
        nextCollectionNanos = clock.monotonicNanos();
    }

    long maxBytes() {
        return maxBytes;
    }

    long reserveBytes() {
        return reserveBytes;
    }

    /** Returns what is in use, garbage included. */
    long usedBytes() {
        return runtime.totalMemory() - runtime.freeMemory();
    }

    /** Returns what the serial collector's old generation holds, or 0 under another collector. Slow at first. */
    long tenuredBytes() {
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getName().equals("Tenured Gen"))
                .mapToLong(pool -> pool.getUsage().getUsed())
                .sum();
    }

    /** Returns what is certainly free. A collection may find more. */
    long freeBytes() {
        return maxBytes - usedBytes();
    }

    /** Tells whether the reserve was gone, and could not be made anew, when that was last tried. */
    boolean isExhausted() {
        return exhausted;
    }

    /** Tells whether that much can be taken without touching the reserve. */
    boolean hasRoom(long bytes) {
        if (freeBytes() - bytes > maxBytes / 2) {
            exhausted = false;
            return true;
        }
        if (bytes > maxBytes || !keepReserve()) {
            return false;
        }
        if (bytes < reserveBytes / 4 || freeBytes() - bytes >= reserveBytes) {
            return true;
        }
        collect();
        return freeBytes() - bytes >= reserveBytes;
    }

    /** Collects garbage, unless that was done too recently. Returns whether it did. */
    boolean collectIfDue() {
        boolean due = clock.monotonicNanos() - nextCollectionNanos >= 0;
        if (due) {
            collect();
        }
        return due;
    }

    /** Tells, once after each collection, that {@link #freeBytes} no longer hides garbage. */
    boolean takeFreshFigures() {
        boolean fresh = justCollected;
        justCollected = false;
        return fresh;
    }

    void collect() {
        long startNanos = clock.monotonicNanos();
        storage.dropSpares();
        runtime.gc();
        justCollected = true;
        nextCollectionNanos = startNanos + (clock.monotonicNanos() - startNanos) * COLLECTION_SHARE;
    }

    private boolean keepReserve() {
        if (reserve.get() != null) {
            return true;
        }
        exhausted = freeBytes() < 2L * reserveBytes && (!collectIfDue() || freeBytes() < 2L * reserveBytes);
        if (!exhausted) {
            try {
                reserve = new SoftReference<>(new byte[reserveBytes]);
            } catch (OutOfMemoryError takenMeanwhile) {
                exhausted = true;
            }
        }
        return !exhausted;
    }
}
