package io.aeredis.persist.aof;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.ReplayTarget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What a replay has handed over, each command with spaces between its words. */
final class Recorded implements ReplayTarget {
    final List<String> commands = new ArrayList<>();

    /** Returns commands in RESP. */
    static String resp(String... commands) {
        Sds out = new Sds();
        for (String command : commands) {
            Resp.command(out, (Object[]) command.split(" ", -1));
        }
        return out.toString();
    }

    @Override
    public void startFile() {}

    @Override
    public long snapshot(Path file) throws IOException {
        throw new IOException("There should be no snapshot");
    }

    @Override
    public void command(List<Slice> words) {
        commands.add(words.stream().map(Slice::toString).collect(Collectors.joining(" ")));
    }

    @Override
    public void progress(long bytes) {}
}
