package io.aeredis.persist;

import io.aeredis.ds.bytes.Slice;
import java.io.IOException;

/** The end of a log, where commands are added. */
public interface LogWriter {
    /** In place of a time: none is to be recorded. */
    long NO_TIME = 0;

    /** Keeps a command, which is in RESP, until the next flush. */
    void append(int database, Slice command, long epochSeconds);

    /**
     * Writes what has been appended, and if {@code syncs} returns only when all that was ever written is on disk. After
     * a failure the file is as it was before, and the commands are kept for the next try.
     */
    void flush(boolean syncs) throws IOException;

    /** Has another thread sync what has been written. Returns false if that is still busy with the time before. */
    boolean syncInBackground();

    /** Returns why a sync in the background failed, until a flush has synced; otherwise null. */
    IOException backgroundFailure();

    long unwrittenBytes();

    int pendingSyncs();
}
