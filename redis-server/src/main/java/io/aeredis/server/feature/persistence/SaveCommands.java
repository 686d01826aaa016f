package io.aeredis.server.feature.persistence;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.log.Log;
import java.io.IOException;
import java.util.Locale;

/** The commands on the snapshot file. */
final class SaveCommands {
    private final Saving saving;
    private final Snapshots snapshots;
    private final Loading loading;
    private final Log log;

    SaveCommands(Saving saving, Snapshots snapshots, Loading loading, Log log) {
        this.loading = loading;
        this.saving = saving;
        this.snapshots = snapshots;
        this.log = log;
    }

    void declare(CommandGroup commands) {
        commands.add("save", 1, "")
                .admin()
                .noScript()
                .flags(CommandFlag.NO_ASYNC_LOADING, CommandFlag.NO_MULTI)
                .summary("Saves a snapshot, serving nobody meanwhile.")
                .runs(call -> {
                    refuseIfSaving();
                    save();
                    call.reply().ok();
                });
        commands.add("bgsave", -1, "[SCHEDULE]")
                .admin()
                .noScript()
                .flags(CommandFlag.NO_ASYNC_LOADING)
                .summary("Saves a snapshot while commands go on.")
                .runs(this::saveInBackground);
        commands.add("lastsave", 1, "")
                .dataless()
                .fast()
                .categories(AclCategory.ADMIN, AclCategory.DANGEROUS)
                .tips("nondeterministic_output")
                .summary("Returns when a snapshot was last saved, in seconds.")
                .runs(call -> call.reply().integer(saving.lastSuccessSeconds()));
        commands.addDebug("reload", -2, "[MERGE] [NOFLUSH] [NOSAVE]")
                .summary("Saves a snapshot, empties the databases and loads it.")
                .runs(this::reload);
    }

    private void refuseIfSaving() {
        if (snapshots.isSaving()) {
            throw ReplyError.of("Background save already in progress");
        }
    }

    private void save() {
        if (!saving.saveNow()) {
            throw ReplyError.of("Error saving the snapshot, see the server's log");
        }
    }

    private void saveInBackground(Call call) {
        Options options = call.options(1);
        boolean mayWait = options.accept("SCHEDULE");
        options.expectEnd();
        refuseIfSaving();
        // Inside a transaction it waits, or the snapshot would hold half of that.
        if (!snapshots.isRunning() && call.mayBlock()) {
            saving.saveInBackground();
            call.reply().status("Background saving started");
        } else if (mayWait || !call.mayBlock()) {
            saving.schedule();
            call.reply().status("Background saving scheduled");
        } else {
            throw ReplyError.of("Another child process is active (AOF?): can't BGSAVE right now. Use BGSAVE "
                    + "SCHEDULE in order to schedule a BGSAVE whenever possible.");
        }
    }

    private void reload(Call call) {
        boolean saves = true;
        boolean flushes = true;
        boolean merges = false;
        for (String option : call.args().texts(2)) {
            switch (option.toUpperCase(Locale.ROOT)) {
                case "MERGE" -> merges = true;
                case "NOFLUSH" -> flushes = false;
                case "NOSAVE" -> saves = false;
                default -> throw ReplyError.of("DEBUG RELOAD only supports the MERGE, NOFLUSH and NOSAVE options.");
            }
        }
        if (call.keyspace().isLoading()) {
            throw ReplyError.of("The server is loading already");
        }
        if (saves) {
            save();
        }
        if (flushes) {
            loading.clearData();
        }
        try {
            saving.load(merges ? Loading.Occasion.MERGE : Loading.Occasion.RELOAD);
        } catch (IOException e) {
            log.warning("DEBUG RELOAD failed: " + e.getMessage());
            throw ReplyError.of("Error trying to load the RDB dump, check server logs.");
        }
        call.reply().ok();
    }
}
