package io.aeredis.server.feature.hash;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.ExpiryUnit;
import io.aeredis.server.keyspace.Database;

/** Commands that read or set fields and, in the same step, delete them or change their expiry. */
final class CombinedCommands {
    private static final long AT_ONCE = 0;

    private enum Presence {
        FNX,
        FXX
    }

    private CombinedCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("hgetdel", -5, "key " + FieldList.SYNTAX)
                .write()
                .fast()
                .key(1, RW, ACCESS, DELETE)
                .summary("Returns fields and deletes them.")
                .runs(call -> getAndChange(call, call.write(1, HashValue.class), call.options(2), AT_ONCE));
        commands.add("hgetex", -5, "key [" + ExpiryUnit.SYNTAX + " | PERSIST] " + FieldList.SYNTAX)
                .write()
                .fast()
                .key(1, RW, ACCESS, UPDATE)
                .summary("Returns fields and sets or clears their expiry.")
                .runs(CombinedCommands::getAndExpire);
        commands.add(
                        "hsetex",
                        -6,
                        "key [FNX | FXX] [" + ExpiryUnit.SYNTAX
                                + " | KEEPTTL] FIELDS numfields field value [field value ...]")
                .write()
                .denyOom()
                .fast()
                .key(1, RW, UPDATE)
                .summary("Sets fields with an expiry, if asked only when all or none exist.")
                .runs(CombinedCommands::setAndExpire);
    }

    private static void getAndExpire(Call call) {
        HashValue hash = call.write(1, HashValue.class);
        Options options = call.options(2);
        ExpiryUnit unit = ExpiryUnit.accept(options);
        if (unit != null) {
            getAndChange(call, hash, options, ExpiryChange.readTime(call, unit, options.nextIndex()));
        } else if (options.accept("PERSIST")) {
            getAndChange(call, hash, options, Entry.NO_EXPIRY);
        } else {
            ReadCommands.replyValues(call, hash, FieldList.read(call, options, 1));
        }
    }

    private static void getAndChange(Call call, HashValue hash, Options options, long expiresAt) {
        int first = FieldList.read(call, options, 1);
        ExpiryChange change = new ExpiryChange(call, hash, expiresAt);
        call.reply().array(call.argCount() - first);
        for (int i = first; i < call.argCount(); i++) {
            Slice value = hash == null ? null : hash.get(call.arg(i));
            call.reply().bulk(value);
            if (value != null && (expiresAt != Entry.NO_EXPIRY || hash.expiresAt(call.arg(i)) != Entry.NO_EXPIRY)) {
                change.apply(call.arg(i));
            }
        }
        change.finish();
    }

    private static void setAndExpire(Call call) {
        Options options = call.options(2);
        Presence presence = null;
        long expiresAt = Entry.NO_EXPIRY;
        while (true) {
            Presence given = options.accept(Presence.class);
            ExpiryUnit unit = given == null ? ExpiryUnit.accept(options) : null;
            if (given != null && presence != null) {
                throw ReplyError.of("Only one of FXX or FNX arguments can be specified");
            } else if (given != null) {
                presence = given;
            } else if (unit == null && !options.accept("KEEPTTL")) {
                break;
            } else if (expiresAt != Entry.NO_EXPIRY) {
                throw ReplyError.of("Only one of EX, PX, EXAT, PXAT or KEEPTTL arguments can be specified");
            } else {
                expiresAt =
                        unit == null ? Database.KEEP_EXPIRY : ExpiryChange.readTime(call, unit, options.nextIndex());
            }
        }
        int first = FieldList.read(call, options, 2);
        HashValue hash = call.write(1, HashValue.class);
        boolean allowed = presence == null || allHave(call, hash, first, presence);
        if (allowed) {
            set(call, hash != null ? hash : call.database().create(call.arg(1), HashValue.class), first, expiresAt);
        }
        call.reply().flag(allowed);
    }

    private static boolean allHave(Call call, HashValue hash, int first, Presence presence) {
        for (int i = first; i < call.argCount(); i += 2) {
            if ((hash != null && hash.get(call.arg(i)) != null) != (presence == Presence.FXX)) {
                return false;
            }
        }
        return true;
    }

    private static void set(Call call, HashValue hash, int first, long expiresAt) {
        boolean keeps = expiresAt == Database.KEEP_EXPIRY;
        for (int i = first; i < call.argCount(); i += 2) {
            hash.put(call.arg(i), call.arg(i + 1), keeps);
        }
        call.propagate("HSET").add(call.arg(1)).add(call.args(), first, call.argCount());
        call.changed(hash, WriteCommands.HSET, (call.argCount() - first) / 2);
        ExpiryChange change = new ExpiryChange(call, hash, expiresAt);
        for (int i = first; i < call.argCount(); i += 2) {
            if (keeps) {
                WriteCommands.propagateKeptExpiry(call, hash, call.arg(i));
            } else if (expiresAt != Entry.NO_EXPIRY) {
                change.apply(call.arg(i));
            }
        }
        change.finish();
    }
}
