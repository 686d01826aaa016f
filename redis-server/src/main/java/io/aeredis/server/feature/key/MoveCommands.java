package io.aeredis.server.feature.key;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.OW;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** Commands that put a value under another name or in another database. It keeps its expiry. */
final class MoveCommands {
    private static final KeyEvent RENAME_FROM = EventClass.GENERIC.event("rename_from");
    private static final KeyEvent RENAME_TO = EventClass.GENERIC.event("rename_to");
    private static final KeyEvent MOVE_FROM = EventClass.GENERIC.event("move_from");
    private static final KeyEvent MOVE_TO = EventClass.GENERIC.event("move_to");
    private static final KeyEvent COPY_TO = EventClass.GENERIC.event("copy_to");
    private static final String SAME_KEY = "source and destination objects are the same";

    private MoveCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("rename", 3, "key newkey")
                .write()
                .key(1, RW, ACCESS, DELETE)
                .key(2, OW, UPDATE)
                .summary("Renames a key, replacing any of the new name.")
                .runs(call -> {
                    rename(call, true);
                    call.reply().ok();
                });
        commands.add("renamenx", 3, "key newkey")
                .write()
                .fast()
                .key(1, RW, ACCESS, DELETE)
                .key(2, OW, INSERT)
                .summary("Renames a key only if the new name is free.")
                .runs(call -> call.reply().flag(rename(call, false)));
        commands.add("move", 3, "key db")
                .write()
                .fast()
                .key(1, RW, ACCESS, UPDATE)
                .summary("Moves a key to another database, unless that has one of its name.")
                .runs(MoveCommands::move);
        commands.add("copy", -3, "source destination [DB db] [REPLACE]")
                .write()
                .denyOom()
                .key(1, RO, ACCESS)
                .key(2, OW, UPDATE)
                .summary("Copies a value to another key.")
                .runs(MoveCommands::copy);
    }

    private static boolean rename(Call call, boolean replaces) {
        Database database = call.database();
        Entry entry = database.write(call.arg(1));
        if (entry == null) {
            throw ReplyError.noSuchKey();
        }
        if (call.arg(1).equals(call.arg(2)) || (!replaces && database.write(call.arg(2)) != null)) {
            return false;
        }
        database.put(call.arg(2), database.take(entry));
        database.report(call.arg(1), RENAME_FROM);
        call.changed(entry.value(), RENAME_TO);
        return true;
    }

    private static void move(Call call) {
        DatabaseCommands.refuseInCluster(call, "MOVE");
        Database source = call.database();
        Database target = DatabaseCommands.named(call, 2);
        if (source.equals(target)) {
            throw ReplyError.of(SAME_KEY);
        }
        Entry entry = source.write(call.arg(1));
        boolean moves = entry != null && target.write(call.arg(1)) == null;
        if (moves) {
            target.put(call.arg(1), source.take(entry));
            source.report(call.arg(1), MOVE_FROM);
            target.report(call.arg(1), MOVE_TO);
            call.countChanges(1);
        }
        call.reply().flag(moves);
    }

    private static void copy(Call call) {
        Database target = call.database();
        boolean replaces = false;
        for (Options options = call.options(3); options.hasNext(); ) {
            if (options.accept("REPLACE")) {
                replaces = true;
            } else if (options.accept("DB", 1)) {
                target = DatabaseCommands.named(call, options.nextIndex());
            } else {
                throw ReplyError.syntax();
            }
        }
        if (target.equals(call.database()) && call.arg(1).equals(call.arg(2))) {
            throw ReplyError.of(SAME_KEY);
        }
        Entry source = call.database().read(call.arg(1));
        boolean copies = source != null && (replaces || target.write(call.arg(2)) == null);
        if (copies) {
            target.put(call.arg(2), call.keyspace().draftCopyOf(source));
            target.report(call.arg(2), COPY_TO);
            call.countChanges(1);
        }
        call.reply().flag(copies);
    }
}
