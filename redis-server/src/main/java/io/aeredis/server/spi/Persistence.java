package io.aeredis.server.spi;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** What replication needs of snapshots and of the append-only log. */
public interface Persistence {
    /** In place of an offset: there is no log that a restart would load. */
    long NOT_LOGGED = -1;

    /** In place of a size: the stream tells by ending. */
    long UNKNOWN_SIZE = Long.MAX_VALUE;

    /** A place in a replication stream, with the database that is selected there. */
    record Position(String id, long offset, int database) {}

    /** What becomes of the present data while a master's is loaded. */
    enum OldData {
        FREED_AT_ONCE,
        FREED_LAZILY,
        /** It is replaced only if loading succeeds. */
        KEPT,
        /** It is kept, and clients may use it meanwhile. */
        SERVED
    }

    /**
     * Ties the data to a replication stream.
     *
     * @param position what a snapshot that starts now shall record
     * @param onLoaded hears what the snapshot file has recorded, at the start and before any of its keys
     */
    void trackStream(Supplier<Optional<Position>> position, LongSupplier offset, Consumer<Position> onLoaded);

    boolean canStartSnapshot();

    /** Starts to save the snapshot file. The callback gets it, or nothing after a failure, and must open it at once. */
    void saveForReplicas(Consumer<Optional<Path>> onEnd);

    /**
     * Starts a snapshot that another thread writes to the stream, and flushes. That may block until the thread is
     * interrupted. The callback hears whether all was written.
     */
    void streamToReplicas(OutputStream stream, Consumer<Boolean> onEnd);

    /** Ends the running snapshot for replicas as a failure, unless its file is wanted for its own sake. */
    void cancelForReplicas();

    /** Returns a whole snapshot that holds no key. */
    byte[] snapshotWithoutKeys(boolean withLibraries) throws IOException;

    /** Deletes the snapshot file, unless the server is set to keep its data on disk. */
    void deleteFileUnlessPersistent();

    /** Returns a name under which a master's snapshot can be received. */
    Path transferFile();

    /** Makes a received file, which has been synced, the snapshot file, and loads it as the other method does. */
    int load(Path received, OldData oldData) throws IOException;

    /**
     * Replaces the data by a master's, and returns the database that its stream has selected. It must be called between
     * two turns of the loop, which it keeps turning. After a failure there is no data, unless the old was kept.
     */
    int load(InputStream snapshot, long size, OldData oldData) throws IOException;

    /** Tells whether {@code appendonly} is set. */
    boolean isLogWanted();

    /** Adds what runs after {@code appendonly} has changed. */
    void onLogSwitch(Runnable listener);

    /** Returns the offset up to which all changes are synced to the log, or {@link #NOT_LOGGED}. */
    long syncedOffset();

    /** Returns why writes are refused, or null. */
    String writeObstacle();
}
