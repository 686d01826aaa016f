package io.aeredis.persist;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;

/** Takes the keys that a {@link Persistence} reads. */
public interface LoadTarget {
    Storage storage();

    /** Stores a draft, with its expiry, under a key. */
    void put(int database, Slice key, Entry draft);
}
