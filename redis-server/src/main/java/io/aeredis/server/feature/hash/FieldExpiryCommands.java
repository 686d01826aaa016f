package io.aeredis.server.feature.hash;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.shared.ExpiryCondition;
import io.aeredis.server.command.shared.ExpiryUnit;
import io.aeredis.server.command.shared.LiveFields;
import java.util.function.ToLongFunction;

/** The HEXPIRE family. Each command answers with one integer for each field. */
final class FieldExpiryCommands {
    private static final int NO_FIELD = -2;
    private static final int NO_EXPIRY = -1;
    private static final int NOT_ALLOWED = 0;
    private static final int CHANGED = 1;
    private static final int DELETED = 2;

    private FieldExpiryCommands() {}

    static void declare(CommandGroup commands) {
        setter(commands, "hexpire", ExpiryUnit.EX, "Makes fields expire after some seconds.");
        setter(commands, "hpexpire", ExpiryUnit.PX, "Makes fields expire after some milliseconds.");
        setter(commands, "hexpireat", ExpiryUnit.EXAT, "Makes fields expire at a time in seconds.");
        setter(commands, "hpexpireat", ExpiryUnit.PXAT, "Makes fields expire at a time in milliseconds.");
        getter(commands, "httl", ExpiryUnit.EX, "Returns the seconds that fields have left.");
        getter(commands, "hpttl", ExpiryUnit.PX, "Returns the milliseconds that fields have left.");
        getter(commands, "hexpiretime", ExpiryUnit.EXAT, "Returns when fields expire, in seconds.");
        getter(commands, "hpexpiretime", ExpiryUnit.PXAT, "Returns when fields expire, in milliseconds.");
        commands.add("hpersist", -5, "key " + FieldList.SYNTAX)
                .write()
                .fast()
                .key(1, RW, UPDATE)
                .summary("Keeps fields from expiring.")
                .runs(FieldExpiryCommands::persist);
    }

    private static void setter(CommandGroup commands, String name, ExpiryUnit unit, String summary) {
        commands.add(name, -6, "key " + unit.argumentName() + " [NX | XX | GT | LT] " + FieldList.SYNTAX)
                .write()
                .denyOom()
                .fast()
                .key(1, RW, UPDATE)
                .summary(summary)
                .runs(call -> expire(call, unit));
    }

    private static void getter(CommandGroup commands, String name, ExpiryUnit unit, String summary) {
        commands.add(name, -5, "key " + FieldList.SYNTAX)
                .readOnly()
                .fast()
                .key(1, RO, ACCESS)
                .summary(summary)
                .runs(call -> {
                    HashValue hash = call.read(1, HashValue.class);
                    answerEach(call, hash, FieldList.last(call, call.options(2)), field -> {
                        long expiresAt = hash.expiresAt(field);
                        return expiresAt == Entry.NO_EXPIRY ? NO_EXPIRY : unit.expressRoundedUp(expiresAt, call.now());
                    });
                });
    }

    private static void expire(Call call, ExpiryUnit unit) {
        HashValue hash = call.write(1, HashValue.class);
        long expiresAt = ExpiryChange.readTime(call, unit, 2);
        Options options = call.options(3);
        ExpiryCondition condition = options.accept(ExpiryCondition.class);
        FieldList fields = FieldList.last(call, options, "Parameter `numFields` should be greater than 0");
        ExpiryChange change = new ExpiryChange(call, hash, expiresAt);
        answerEach(call, hash, fields, field -> {
            if (condition != null && !condition.allows(hash.expiresAt(field), expiresAt)) {
                return NOT_ALLOWED;
            }
            change.apply(field);
            return change.deletes() ? DELETED : CHANGED;
        });
        change.finish();
    }

    private static void persist(Call call) {
        HashValue hash = call.write(1, HashValue.class);
        ExpiryChange change = new ExpiryChange(call, hash, Entry.NO_EXPIRY);
        answerEach(call, hash, FieldList.last(call, call.options(2)), field -> {
            if (!change.affects(field)) {
                return NO_EXPIRY;
            }
            change.apply(field);
            return CHANGED;
        });
        change.finish();
    }

    private static void answerEach(Call call, HashValue hash, FieldList fields, ToLongFunction<Slice> ofExistingField) {
        call.reply().array(fields.words());
        for (int i = fields.first(); i < fields.end(); i++) {
            boolean exists = LiveFields.get(call, hash, call.arg(i)) != null;
            call.reply().integer(exists ? ofExistingField.applyAsLong(call.arg(i)) : NO_FIELD);
        }
    }
}
