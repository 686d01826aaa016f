package io.aeredis.server.spi;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import java.io.IOException;
import java.util.List;

/** The bytes of DUMP and FUNCTION DUMP, in the snapshot format as it is configured now. */
public interface Payloads {
    byte[] dump(Entry entry) throws IOException;

    /** Checks a payload in full, and makes the draft hold its value. */
    void restore(Slice payload, Entry draft) throws IOException;

    byte[] dumpLibraries(List<Slice> sources) throws IOException;

    /** Returns the sources in a payload. */
    List<Slice> restoreLibraries(Slice payload) throws IOException;
}
