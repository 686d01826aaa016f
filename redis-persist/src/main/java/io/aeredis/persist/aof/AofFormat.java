package io.aeredis.persist.aof;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.AppendLog;
import io.aeredis.persist.LogFormat;
import io.aeredis.persist.SnapshotEncoder;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** The provider of Redis's multi-part AOF. */
public final class AofFormat implements LogFormat {
    @Override
    public String name() {
        return "aof";
    }

    @Override
    public AppendLog open(Place place, Consumer<String> notices) throws IOException {
        return new LogFolder(place, LogFile::open, notices);
    }

    @Override
    public SnapshotEncoder newCommandEncoder(List<Slice> libraries, long epochSeconds) {
        return new CommandEncoder(libraries, epochSeconds);
    }
}
