package io.aeredis.persist;

import java.io.IOException;
import java.nio.file.Path;

/** A file format from which a server can start. */
public interface Persistence {
    String name();

    /** Where several formats have data in the folder, the one with the highest precedence is loaded. */
    int precedence();

    boolean hasData(Path folder);

    /** Reads all keys. A failure stops the start, and should name the file and the cause. */
    void load(Path folder, LoadTarget target) throws IOException;
}
