package io.aeredis.persist;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A format that holds all data at one instant in a file, or one value in a payload. */
public interface SnapshotFormat {
    /**
     * How to write.
     *
     * @param version the version of the format, or 0 for the one that the most readers take and that can hold the data
     * @param hasExpiringFields whether any hash to be written may have a field with an expiry
     */
    record Options(int version, boolean compresses, boolean checksums, boolean hasExpiringFields) {}

    String name();

    /**
     * Returns an encoder for one file, which starts with these named facts and the source of these function libraries.
     */
    SnapshotEncoder newEncoder(Options options, Map<String, String> facts, List<Slice> libraries);

    /**
     * Reads the snapshot at the start of a file, and returns the offset at which it ends.
     *
     * @throws IOException with a message that names the file, the offset and the cause
     */
    long read(Path file, LoadTarget target) throws IOException;

    /** Like the other, from a stream of at most that size. It may read beyond the end of the snapshot. */
    long read(InputStream source, long size, LoadTarget target) throws IOException;

    /** Returns a value in the form of DUMP. */
    byte[] dump(Entry entry, Options options) throws IOException;

    /** Points the entry at a new draft with the value that a DUMP holds. After a failure there is no draft. */
    void restore(Slice payload, Entry draft) throws IOException;

    /** Returns the sources of function libraries in the form of FUNCTION DUMP. */
    byte[] dumpLibraries(List<Slice> libraries, Options options) throws IOException;

    List<Slice> restoreLibraries(Slice payload) throws IOException;
}
