package io.aeredis.server.feature.key;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ExpiryUnit;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/** Commands that set and read a key's time of expiry. */
final class ExpiryCommands {
    private enum Condition {
        NX,
        XX,
        GT,
        LT;

        /** A key without expiry counts as expiring last of all. */
        boolean allows(Entry entry, long expiresAt) {
            return switch (this) {
                case NX -> !entry.hasExpiry();
                case XX -> entry.hasExpiry();
                case GT -> entry.hasExpiry() && expiresAt > entry.expiresAt();
                case LT -> !entry.hasExpiry() || expiresAt < entry.expiresAt();
            };
        }
    }

    private ExpiryCommands() {}

    static void declare(CommandGroup commands) {
        setter(commands, "expire", "seconds", ExpiryUnit.EX, "Makes a key expire after some seconds.");
        setter(commands, "pexpire", "milliseconds", ExpiryUnit.PX, "Makes a key expire after some milliseconds.");
        setter(commands, "expireat", "unix-time-seconds", ExpiryUnit.EXAT, "Makes a key expire at a time in seconds.");
        setter(
                commands,
                "pexpireat",
                "unix-time-milliseconds",
                ExpiryUnit.PXAT,
                "Makes a key expire at a time in milliseconds.");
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

    private static void setter(CommandGroup commands, String name, String time, ExpiryUnit unit, String summary) {
        commands.add(name, -3, "key " + time + " [NX | XX | GT | LT]")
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
        Set<Condition> conditions = call.argCount() > 3 ? readConditions(call) : Set.of();
        long expiresAt = unit.read(call, 2);
        Entry entry = call.database().write(call.arg(1));
        boolean allowed = entry != null;
        for (Condition condition : conditions) {
            allowed = allowed && condition.allows(entry, expiresAt);
        }
        if (allowed) {
            call.expire(entry, expiresAt);
        }
        call.reply().flag(allowed);
    }

    private static Set<Condition> readConditions(Call call) {
        Set<Condition> conditions = EnumSet.noneOf(Condition.class);
        for (Options options = call.options(3); options.hasNext(); ) {
            Slice word = options.next();
            conditions.add(Arrays.stream(Condition.values())
                    .filter(condition -> word.is(condition.name()))
                    .findAny()
                    .orElseThrow(() -> ReplyError.of("Unsupported option " + Arguments.printable(word))));
        }
        if (conditions.contains(Condition.NX) && conditions.size() > 1) {
            throw ReplyError.of("NX and XX, GT or LT options at the same time are not compatible");
        }
        if (conditions.contains(Condition.GT) && conditions.contains(Condition.LT)) {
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
