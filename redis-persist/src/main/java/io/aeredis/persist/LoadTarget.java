package io.aeredis.persist;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;
import java.io.IOException;

/** Takes what is read from a snapshot. */
public interface LoadTarget {
    /** In place of an idle time or a frequency: the file has none. */
    int UNKNOWN = -1;

    Storage storage();

    /**
     * Takes over a draft, with its expiry and what the file says of its use. Afterwards the entry may be pointed at the
     * next one, also after a failure.
     *
     * @throws IOException if there is no such database, or this or an earlier key has come twice
     */
    void put(int database, Slice key, Entry draft, long idleSeconds, int frequency) throws IOException;

    /** Hears a named fact about the file. The value is good for this call only. */
    default void fact(String name, Slice value) {}

    /** Takes the source of a function library. */
    void library(Slice source) throws IOException;

    /** Hears how far the file has been read, at least every few hundred kilobytes. It may run other work meanwhile. */
    void progress(long offset);
}
