package io.aeredis.ds.list;

import io.aeredis.ds.Limit;
import io.aeredis.ds.Storage;

/**
 * How full one listpack of a list may get.
 *
 * @param setting a number of elements if positive; -1 to -5 for 4, 8, 16, 32 or 64 KiB
 */
record Fill(long setting) {
    private static final int SMALLEST_BYTES = 4096;
    private static final int SIZE_STEPS = 5;
    /** Holds when the setting counts elements, which may be of any size. */
    private static final int DEFAULT_BYTES = 8192;

    static Fill configured(Storage storage) {
        return new Fill(storage.limit(Limit.LIST_MAX_LISTPACK_SIZE));
    }

    boolean allows(long bytes, long count) {
        return setting < 0 ? bytes <= maxBytes() : bytes <= DEFAULT_BYTES && count <= maxCount();
    }

    /** A list goes back to one listpack only at half the limit, so that one near it does not convert to and fro. */
    boolean allowsTwice(long bytes, long count) {
        return setting < 0 ? bytes <= maxBytes() / 2 : count <= maxCount() / 2;
    }

    private long maxBytes() {
        return (long) SMALLEST_BYTES << (Math.min(-setting, SIZE_STEPS) - 1);
    }

    private long maxCount() {
        return Math.max(setting, 1);
    }
}
