package io.aeredis.server.feature.key;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.ExpiryCondition;
import io.aeredis.server.command.shared.ExpiryUnit;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.EnumSet;
import java.util.Set;

/** Commands that set and read a key's time of expiry. */
final class ExpiryCommands {

    private ExpiryCommands() {}

    static void declare(CommandGroup commands) {
        setter(commands, "expire", ExpiryUnit.EX, "Makes a key expire after some seconds.");
        setter(commands, "pexpire", ExpiryUnit.PX, "Makes a key expire after some milliseconds.");
        setter(commands, "expireat", ExpiryUnit.EXAT, "Makes a key expire at a time in seconds.");
        setter(commands, "pexpireat", ExpiryUnit.PXAT, "Makes a key expire at a time in milliseconds.");
        getter(commands, "ttl", ExpiryUnit.EX, "Returns the seconds that a key has left.", "nondeterministic_output");
        getter(
                commands,
                "pttl",
                ExpiryUnit.PX,
                "Returns the milliseconds that a key has left.",
                "nondeterministic_output");
        getter(commands, "expiretime", ExpiryUnit.EXAT, "Returns when a key expires, in seconds.");
        getter(commands, "pexpiretime", ExpiryUnit.PXAT, "Returns when a key expires, in milliseconds.");
        commands.add("persist", 2, "key")
                .write()
                .fast()
                .key(1, RW, UPDATE)
                .summary("Keeps a key from expiring.")
                .runs(ExpiryCommands::persist);
    }

    private static void setter(CommandGroup commands, String name, ExpiryUnit unit, String summary) {
        commands.add(name, -3, "key " + unit.argumentName() + " [NX | XX | GT | LT]")
                .write()
                .fast()
                .key(1, RW, UPDATE)
                .summary(summary)
                .runs(call -> expire(call, unit));
    }

    private static void getter(CommandGroup commands, String name, ExpiryUnit unit, String summary, String... tips) {
        commands.add(name, 2, "key")
                .readOnly()
                .fast()
                .key(1, RO, ACCESS)
                .tips(tips)
                .summary(summary)
                .runs(call -> {
                    Entry entry = call.database().inspect(call.arg(1));
                    if (entry == null || !entry.hasExpiry()) {
                        call.reply().integer(entry == null ? -2 : -1);
                    } else {
                        call.reply().integer(unit.express(entry.expiresAt(), call.now()));
                    }
                });
    }

    private static void expire(Call call, ExpiryUnit unit) {
        Set<ExpiryCondition> conditions = call.argCount() > 3 ? readConditions(call) : Set.of();
        long expiresAt = unit.read(call, 2);
        Entry entry = call.database().write(call.arg(1));
        boolean allowed = entry != null;
        for (ExpiryCondition condition : conditions) {
            allowed = allowed && condition.allows(entry.expiresAt(), expiresAt);
        }
        if (allowed) {
            call.expire(entry, expiresAt);
        }
        call.reply().flag(allowed);
    }

    private static Set<ExpiryCondition> readConditions(Call call) {
        Set<ExpiryCondition> conditions = EnumSet.noneOf(ExpiryCondition.class);
        for (Options options = call.options(3); options.hasNext(); ) {
            ExpiryCondition condition = options.accept(ExpiryCondition.class);
            if (condition == null) {
                throw ReplyError.of("Unsupported option " + Arguments.printable(options.next()));
            }
            conditions.add(condition);
        }
        if (conditions.contains(ExpiryCondition.NX) && conditions.size() > 1) {
            throw ReplyError.of("NX and XX, GT or LT options at the same time are not compatible");
        }
        if (conditions.contains(ExpiryCondition.GT) && conditions.contains(ExpiryCondition.LT)) {
            throw ReplyError.of("GT and LT options at the same time are not compatible");
        }
        return conditions;
    }

    private static void persist(Call call) {
        Entry entry = call.database().write(call.arg(1));
        boolean expires = entry != null && entry.hasExpiry();
        if (expires) {
            entry.setExpiresAt(Entry.NO_EXPIRY);
            call.changed(entry.value(), KeyEvent.PERSIST);
        }
        call.reply().flag(expires);
    }
}
