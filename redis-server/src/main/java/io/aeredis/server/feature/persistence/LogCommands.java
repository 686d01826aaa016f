package io.aeredis.server.feature.persistence;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.log.Log;
import java.io.IOException;

/** The commands on the append-only log. */
record LogCommands(Logging logging, LogFeed feed, Snapshots snapshots, Saving saving, Log log) {
    void declare(CommandGroup commands) {
        commands.add("bgrewriteaof", 1, "")
                .admin()
                .noScript()
                .flags(CommandFlag.NO_ASYNC_LOADING)
                .summary("Replaces the append-only log by a shorter one while commands go on.")
                .runs(this::rewrite);
        commands.addDebug("loadaof", 2, "")
                .summary("Empties the databases and loads the append-only log.")
                .runs(this::reload);
        commands.addDebug("aof-flush-sleep", 3, "microseconds")
                .summary("Delays each write to the append-only log.")
                .runs(call -> {
                    feed.setFlushDelayMicros(call.args().nonNegative(2));
                    call.reply().ok();
                });
    }

    private void rewrite(Call call) {
        if (logging.isRewriting()) {
            throw ReplyError.of("Background append only file rewriting already in progress");
        }
        // Inside a transaction it waits, or the base would hold a half of that and the log the whole.
        if (snapshots.isRunning() || !call.mayBlock()) {
            logging.schedule();
            call.reply().status("Background append only file rewriting scheduled");
        } else if (logging.rewrite()) {
            call.reply().status("Background append only file rewriting started");
        } else {
            throw ReplyError.of(
                    "Can't execute an AOF background rewriting. Please check the server logs for more information.");
        }
    }

    private void reload(Call call) {
        if (call.keyspace().isLoading()) {
            throw ReplyError.of("The server is loading already");
        }
        if (!call.mayBlock()) {
            throw ReplyError.of("Command not allowed inside a transaction");
        }
        try {
            logging.reload();
        } catch (IOException e) {
            log.warning("DEBUG LOADAOF failed: " + e.getMessage());
            throw ReplyError.of("Error trying to load the AOF files, check server logs.");
        }
        saving.noteAllSaved();
        log.notice("Append Only File loaded by DEBUG LOADAOF");
        call.reply().ok();
    }
}
