package io.aeredis.persist;

import io.aeredis.ds.bytes.Slice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** A format that keeps data as a base, followed by the commands that have changed it since. */
public interface LogFormat {
    /** Where a log lives: in a folder inside the data folder, in files whose names start alike. */
    record Place(Path dataFolder, String folderName, String fileName) {}

    String name();

    /**
     * Returns the log at a place, whether or not there is one yet. Nothing is written.
     *
     * @param notices hears what an operator would want to find in the server's log
     * @throws IOException if there is a list of files that cannot be understood
     */
    AppendLog open(Place place, Consumer<String> notices) throws IOException;

    /**
     * Returns an encoder that writes a base as commands, starting with those that load these function libraries.
     *
     * @param epochSeconds the time to mark it with, or {@link LogWriter#NO_TIME}
     */
    SnapshotEncoder newCommandEncoder(List<Slice> libraries, long epochSeconds);
}
