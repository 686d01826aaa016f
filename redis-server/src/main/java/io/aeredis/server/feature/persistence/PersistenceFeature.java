package io.aeredis.server.feature.persistence;

import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.Payloads;
import io.aeredis.server.spi.Persistence;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;

/** Wires the snapshot file and the append-only log into the server's start, its writes and its end. */
public final class PersistenceFeature implements Feature {
    private Saving saving;
    private Persistence support;
    private Logging logging;

    @Override
    public String name() {
        return "persistence";
    }

    @Override
    public void install(FeatureContext context) {
        SnapshotFiles files = new SnapshotFiles(context);
        Snapshots snapshots = new Snapshots(context);
        Loading loading = new Loading(context, files);
        saving = new Saving(context, snapshots, files, loading);
        new SaveCommands(saving, snapshots, loading, context.log()).declare(context.commands("server"));
        context.services().provide(Payloads.class, files);
        LogSettings settings = new LogSettings(context.config());
        LogFeed feed = new LogFeed(context, settings, snapshots);
        logging = new Logging(context, settings, feed, new LogReplay(context, loading, files), snapshots, files);
        new LogCommands(logging, feed, snapshots, saving, context.log()).declare(context.commands("server"));
        support = new ReplicationSupport(context, files, snapshots, loading, saving, logging, feed);
        context.services().provide(Persistence.class, support);
        context.dispatcher().addAdmission(Admission.Stage.DISK_ERRORS, this::admit);
        Lifecycle lifecycle = context.lifecycle();
        lifecycle.beforeShutdown(logging::prepareShutdown);
        lifecycle.beforeShutdown(saving::prepareShutdown);
        lifecycle.onStart(Lifecycle.Phase.LOAD, () -> {
            // Added this late, it runs ahead of the hook that sends the last replies.
            lifecycle.onStop(logging::turnOff);
            load(context.folder(), context.log());
        });
    }

    /** The log wins over the snapshot file, being the newer of the two. */
    private void load(DataFolder folder, Log log) {
        try {
            if (logging.load()) {
                saving.noteAllSaved();
            } else if (folder.isReadAtStart() && Files.exists(saving.file())) {
                saving.load(Loading.Occasion.START);
            }
            logging.afterLoading();
        } catch (IOException e) {
            String message = "Fatal error loading the DB: " + e.getMessage();
            log.warning(message);
            throw new UncheckedIOException(message, e);
        }
    }

    /** PING fails too, so that health checks notice. */
    private boolean admit(Call call) {
        String obstacle = support.writeObstacle();
        if (obstacle != null
                && !call.client().is(ClientFlag.OBEYED)
                && (call.is(CommandFlag.WRITE) || call.command().name().equals("ping"))) {
            throw ReplyError.coded("MISCONF", obstacle);
        }
        return true;
    }
}
