package io.aeredis.server.feature.persistence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.AppendLog;
import io.aeredis.persist.ReplayTarget;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.config.Config;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs what a log holds. */
final class LogReplay implements ReplayTarget {
    /** A damaged log could otherwise fill the server's with its errors. */
    private static final int MAX_WARNINGS = 10;

    private final Loading loading;
    private final SnapshotFiles files;
    private final Dispatcher dispatcher;
    private final Keyspace keyspace;
    private final Log log;
    private final Config config;
    private final Client client;
    private int warnings;

    LogReplay(FeatureContext context, Loading loading, SnapshotFiles files) {
        this.loading = loading;
        this.files = files;
        dispatcher = context.dispatcher();
        keyspace = context.keyspace();
        log = context.log();
        config = context.config();
        client = context.clients().internal();
        client.set(ClientFlag.OBEYED, true);
    }

    /** Replays a log that has been found into the empty keyspace. */
    void run(AppendLog source, boolean cutsTornEnd) throws IOException {
        warnings = 0;
        files.clearLibraries();
        dispatcher.effects().setMuted(true);
        try {
            loading.run(source.sizeBytes(), () -> source.replay(this, cutsTornEnd));
        } finally {
            dispatcher.effects().setMuted(false);
        }
    }

    @Override
    public void startFile() {
        client.select(keyspace.database(0));
    }

    @Override
    public long snapshot(Path file) throws IOException {
        log.notice("Reading RDB base file on AOF loading...");
        return loading.readSnapshot(file, Loading.Occasion.LOG_BASE);
    }

    @Override
    public void command(List<Slice> words) throws IOException {
        Arguments request = Arguments.of(words);
        Command command = dispatcher.commands().findPropagated(request);
        if (command == null) {
            throw new IOException("Unknown command '" + printable(words.get(0)) + "'");
        } else if (!command.takes(words.size())) {
            throw new IOException("Wrong number of arguments for '" + command.name() + "'");
        } else if (command.is(CommandFlag.NO_SCRIPT)
                && !command.is(CommandFlag.WRITE)
                && !command.is(CommandFlag.MAY_REPLICATE)
                && !command.group().equals("scripting")) {
            throw new IOException("Command '" + command.name() + "' has no place in a log,");
        } else {
            call(command, request);
        }
        loading.itemLoaded();
    }

    @Override
    public void progress(long bytes) {
        loading.advanceTo(bytes);
    }

    private void call(Command command, Arguments request) throws IOException {
        long failedBefore = command.stats().failedCalls();
        OutputBuffer reply = client.reply().buffer();
        try {
            dispatcher.callInner(client, command, request);
            if (command.stats().failedCalls() > failedBefore) {
                ByteArrayOutputStream error = new ByteArrayOutputStream();
                reply.sendTo(Channels.newChannel(error), Long.MAX_VALUE);
                failed(command, error.toString(ISO_8859_1).strip());
            }
        } finally {
            reply.clear();
        }
    }

    /**
     * Unless told to be strict, Redis passes over any error. After these, though, the data would not be what the log
     * holds.
     */
    private void failed(Command command, String error) throws IOException {
        String problem = "'" + command.name() + "' failed with '" + error + "'";
        boolean strict = config.find("propagation-error-behavior")
                .filter(setting -> setting.text().equals("panic"))
                .isPresent();
        if (strict
                || command.name().equals("select")
                || Stream.of("-OOM", "-ERR internal error", "-ERR Bad data format")
                        .anyMatch(error::startsWith)) {
            throw new IOException(problem);
        }
        if (warnings < MAX_WARNINGS) {
            warnings++;
            log.warning("While loading the append only file, " + problem);
        }
    }

    private static String printable(Slice name) {
        return name.sub(0, Math.min(name.length(), 128)).toString().replaceAll("[^ -~]", "?");
    }
}
