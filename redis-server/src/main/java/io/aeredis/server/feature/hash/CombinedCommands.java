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
import io.aeredis.server.command.shared.ExpiryUnit;
import io.aeredis.server.feature.hash.CombinedOptions.Presence;
import io.aeredis.server.keyspace.Database;

/** Commands that read or set fields and, in the same step, delete them or change their expiry. */
final class CombinedCommands {

    private CombinedCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("hgetdel", -5, "key " + FieldList.SYNTAX)
                .write()
                .fast()
                .key(1, RW, ACCESS, DELETE)
                .summary("Returns fields and deletes them.")
                .runs(CombinedCommands::getAndDelete);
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

    private static void getAndDelete(Call call) {
        HashValue hash = call.write(1, HashValue.class);
        getAndChange(call, hash, FieldList.last(call, call.options(2)), ExpiryChange.deletion(call, hash));
    }

    private static void getAndExpire(Call call) {
        HashValue hash = call.write(1, HashValue.class);
        CombinedOptions options = CombinedOptions.forGet(call);
        if (options.expiresAt == Database.KEEP_EXPIRY) {
            ReadCommands.replyValues(call, hash, options.fields);
        } else {
            getAndChange(call, hash, options.fields, new ExpiryChange(call, hash, options.expiresAt));
        }
    }

    private static void getAndChange(Call call, HashValue hash, FieldList fields, ExpiryChange change) {
        call.reply().array(fields.words());
        for (int i = fields.first(); i < fields.end(); i++) {
            Slice value = hash == null ? null : hash.get(call.arg(i));
            call.reply().bulk(value);
            if (value != null && change.affects(call.arg(i))) {
                change.apply(call.arg(i));
            }
        }
        change.finish();
    }

    private static void setAndExpire(Call call) {
        CombinedOptions options = CombinedOptions.forSet(call);
        HashValue hash = call.write(1, HashValue.class);
        boolean allowed = options.presence == null || allHave(call, hash, options.fields, options.presence);
        if (allowed) {
            HashValue target = hash != null ? hash : call.database().create(call.arg(1), HashValue.class);
            set(call, target, options.fields, options.expiresAt);
        }
        call.reply().flag(allowed);
    }

    private static boolean allHave(Call call, HashValue hash, FieldList fields, Presence presence) {
        for (int i = fields.first(); i < fields.end(); i += 2) {
            if ((hash != null && hash.get(call.arg(i)) != null) != (presence == Presence.FXX)) {
                return false;
            }
        }
        return true;
    }

    private static void set(Call call, HashValue hash, FieldList fields, long expiresAt) {
        boolean keeps = expiresAt == Database.KEEP_EXPIRY;
        for (int i = fields.first(); i < fields.end(); i += 2) {
            hash.put(call.arg(i), call.arg(i + 1), keeps);
        }
        call.propagate("HSET").add(call.arg(1)).add(call.args(), fields.first(), fields.end());
        call.changed(hash, WriteCommands.HSET, fields.words() / 2);
        ExpiryChange change = new ExpiryChange(call, hash, expiresAt);
        for (int i = fields.first(); i < fields.end(); i += 2) {
            if (keeps) {
                WriteCommands.propagateKeptExpiry(call, hash, call.arg(i));
            } else if (expiresAt != Entry.NO_EXPIRY) {
                change.apply(call.arg(i));
            }
        }
        change.finish();
    }
}
