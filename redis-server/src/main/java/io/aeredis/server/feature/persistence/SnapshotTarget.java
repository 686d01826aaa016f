package io.aeredis.server.feature.persistence;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/** Where the bytes of one snapshot go. Only the writer's thread uses it. */
interface SnapshotTarget extends Closeable {
    OutputStream open() throws IOException;

    /** Hears that about so many more bytes have been written. */
    default void wrote(int bytes) throws IOException {}

    /** Follows the last byte, and the flush of the stream. */
    default void commit() throws IOException {}

    /** Releases it, and removes what has not been committed. */
    @Override
    default void close() throws IOException {}
}
