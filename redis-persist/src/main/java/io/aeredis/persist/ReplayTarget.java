package io.aeredis.persist;

import io.aeredis.ds.bytes.Slice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Takes what is read from a log. */
public interface ReplayTarget {
    /** A file starts, and with it database 0 is selected. */
    void startFile();

    /** Loads the snapshot at the start of a file, and returns the offset at which it ends. */
    long snapshot(Path file) throws IOException;

    /**
     * Runs a command. Those of a transaction come without MULTI and EXEC, and only if all of them are there.
     *
     * @throws IOException with the cause alone, to which the file and the offset are added
     */
    void command(List<Slice> words) throws IOException;

    /** Hears, between two commands or transactions, how many bytes of all files have been read. */
    void progress(long bytes);
}
