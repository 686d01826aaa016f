package io.aeredis.persist.rdb;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LoadTarget;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.persist.SnapshotFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The provider of the RDB format. */
public final class RdbFormat implements SnapshotFormat {
    @Override
    public String name() {
        return "rdb";
    }

    @Override
    public SnapshotEncoder newEncoder(Options options, Map<String, String> facts, List<Slice> libraries) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long read(Path file, LoadTarget target) throws IOException {
        throw new UnsupportedOperationException();
    }

    @Override
    public byte[] dump(Entry entry, Options options) throws IOException {
        throw new UnsupportedOperationException();
    }

    @Override
    public void restore(Slice payload, Entry draft) throws IOException {
        throw new UnsupportedOperationException();
    }
}
