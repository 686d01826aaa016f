package io.aeredis.server.feature.persistence;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;

/** Wires the snapshot file and the append-only log into the server's start, its writes and its end. */
public final class PersistenceFeature implements Feature {
    private Saving saving;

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
        new SaveCommands(saving, snapshots, context.log()).declare(context.commands("server"));
        new DumpCommands(context, files).declare(context.commands("generic", AclCategory.KEYSPACE));
        context.dispatcher().addAdmission(Admission.Stage.DISK_ERRORS, this::admit);
        context.lifecycle().beforeShutdown(saving::prepareShutdown);
        context.lifecycle().onStart(Lifecycle.Phase.LOAD, () -> {
            try {
                if (context.folder().isReadAtStart() && Files.exists(saving.file())) {
                    saving.load();
                }
            } catch (IOException e) {
                String message = "Fatal error loading the DB: " + e.getMessage();
                context.log().warning(message);
                throw new UncheckedIOException(message, e);
            }
        });
    }

    /** PING fails too, so that health checks notice. */
    private boolean admit(Call call) {
        String obstacle = saving.writeObstacle();
        if (obstacle != null && (call.writes() || call.arg(0).is("ping"))) {
            throw ReplyError.coded("MISCONF", obstacle);
        }
        return true;
    }
}
