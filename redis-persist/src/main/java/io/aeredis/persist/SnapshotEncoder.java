package io.aeredis.persist;

import io.aeredis.ds.Entry;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.ToIntFunction;

/** Turns keys into chunks on the server's thread, and chunks into a file on another. */
public interface SnapshotEncoder {
    /** What is left to encode of one value. The value is not changed until it is done, though it may be read. */
    @FunctionalInterface
    interface Remainder {
        /** Encodes at most about {@link Chunk#FULL_BYTES} more, and returns whether more is left. */
        boolean encodeMore(Chunk out) throws IOException;
    }

    /** The side that runs on the other thread, where compression and checksums belong. */
    interface Output {
        void write(Chunk chunk) throws IOException;

        /** Writes the end of the file. It neither flushes nor closes the stream. */
        void finish() throws IOException;
    }

    /**
     * Encodes a key, or the start of one, and returns the rest or null. The entry stays valid until the rest is done.
     * Keys come in any order of databases, and another key may be encoded whole, into another chunk, between two steps.
     *
     * @throws IOException if the format cannot express the value
     */
    Remainder encode(int database, Entry entry, Chunk out) throws IOException;

    /** Writes the start of the file. */
    Output open(OutputStream file) throws IOException;

    /**
     * Has each key written with its idle seconds and its frequency of use, unless that figure is negative or the format
     * has no place for it.
     */
    default void recordUsage(ToIntFunction<Entry> idleSeconds, ToIntFunction<Entry> frequency) {}
}
