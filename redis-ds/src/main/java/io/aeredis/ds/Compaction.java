package io.aeredis.ds;

import io.aeredis.ds.store.PageStore;
import java.util.function.IntFunction;

/**
 * Frees sparse pages by moving what is in them, in steps between which the data may change freely.
 *
 * <p>A pass first closes the sparsest pages of each size to new allocations. A record does not know who points at it,
 * so the pass then walks all tables and large values, and each moves its own. Blocks are found from their pages, last.
 * No key may be open during a step.
 */
public final class Compaction {
    private final Storage storage;
    private final PageStore pages;
    private final int tableCount;
    private final IntFunction<KeyTable> tables;

    private boolean running;
    private int sizeClass;
    private int table;
    private int handle;
    private long cursor;

    public Compaction(Storage storage, int tableCount, IntFunction<KeyTable> tables) {
        this.storage = storage;
        this.pages = storage.pages();
        this.tableCount = tableCount;
        this.tables = tables;
    }

    public boolean isRunning() {
        return running;
    }

    /** Looks at about {@code budget} records, starting a pass if need be. Returns whether the pass goes on. */
    public boolean step(int budget) {
        running = true;
        if (sizeClass < PageStore.sizeClassCount()) {
            pages.startDraining(sizeClass++);
        } else if (!pages.isDraining()) {
            stop();
        } else if (table < tableCount) {
            cursor = tables.apply(table).defragment(cursor, budget);
            table += cursor == 0 ? 1 : 0;
        } else if (handle < storage.largeValues.handleLimit()) {
            LargeValue value = storage.largeValues.get(handle);
            cursor = value == null ? 0 : value.defragment(cursor, budget);
            handle += cursor == 0 ? 1 : 0;
        } else {
            pages.finishDrainingPage();
        }
        return running;
    }

    /** Ends the pass wherever it is. */
    public void stop() {
        pages.stopDraining();
        running = false;
        sizeClass = 0;
        table = 0;
        handle = 0;
        cursor = 0;
    }

    /** Returns how many allocations have been moved. */
    public long hits() {
        return pages.movedCount();
    }

    /** Returns how many allocations have been looked at and left. */
    public long misses() {
        return pages.stayedCount();
    }

    /** Returns how many keys had their record or their bytes moved. */
    public long keyHits() {
        return storage.movedKeys;
    }

    public long keyMisses() {
        return storage.stayedKeys;
    }
}
