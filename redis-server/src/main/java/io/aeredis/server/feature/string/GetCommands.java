package io.aeredis.server.feature.string;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.ExpiryUnit;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.EnumSet;
import java.util.Set;

/** Commands that return whole strings, or delete them on a condition. */
final class GetCommands {
    private static final Set<KeyFlag> DELETES = EnumSet.of(KeyFlag.RM, DELETE);
    private static final Set<KeyFlag> COMPARES_AND_DELETES = EnumSet.of(RW, ACCESS, DELETE);

    private final ExpiryOption expiry = new ExpiryOption("PERSIST");

    void declare(CommandGroup commands) {
        commands.add("get", 2, "key")
                .readOnly()
                .fast()
                .key(1, RO, ACCESS)
                .summary("Returns the string at a key.")
                .runs(call -> reply(call, call.read(1, StringValue.class)));
        commands.add("mget", -2, "key [key ...]")
                .readOnly()
                .fast()
                .keys(1, -1, 1, RO, ACCESS)
                .tips("request_policy:multi_shard")
                .summary("Returns the strings at several keys, with nil for any other.")
                .runs(GetCommands::getMany);
        commands.add("getdel", 2, "key")
                .write()
                .fast()
                .key(1, RW, ACCESS, DELETE)
                .summary("Returns a string and deletes its key.")
                .runs(GetCommands::getAndDelete);
        commands.add("getex", -2, "key [" + ExpiryUnit.SYNTAX + " | PERSIST]")
                .write()
                .fast()
                .key(1, RW, ACCESS, UPDATE)
                .summary("Returns a string and sets or clears its expiry.")
                .runs(this::getAndExpire);
        commands.add("delex", -2, "key [IFEQ value | IFNE value]")
                .write()
                .fast()
                .key(1, RW, DELETE, KeyFlag.VARIABLE_FLAGS)
                .keyUseDecidedBy(request -> request.count() > 2 ? COMPARES_AND_DELETES : DELETES)
                .summary("Deletes a key, if asked only when its string equals, or differs from, a value.")
                .runs(GetCommands::deleteOnCondition);
        commands.add("delifeq", 3, "key value")
                .write()
                .fast()
                .key(1, RW, ACCESS, DELETE)
                .summary("Deletes a key if its string equals a value.")
                .runs(GetCommands::deleteIfEqual);
    }

    static void reply(Call call, StringValue string) {
        call.reply().bulk(string == null ? null : string.bytes());
    }

    private static void getMany(Call call) {
        call.reply().array(call.argCount() - 1);
        for (int i = 1; i < call.argCount(); i++) {
            Entry entry = call.database().read(call.arg(i));
            reply(call, entry != null && entry.value() instanceof StringValue string ? string : null);
            call.keyspace().closeKeys();
        }
    }

    private static void getAndDelete(Call call) {
        StringValue string = call.read(1, StringValue.class);
        reply(call, string);
        if (string != null) {
            delete(call);
        }
    }

    private void getAndExpire(Call call) {
        expiry.reset();
        for (Options options = call.options(2); options.hasNext(); ) {
            expiry.read(options);
        }
        StringValue string = call.read(1, StringValue.class);
        reply(call, string);
        if (string != null && expiry.hasTime()) {
            long expiresAt = expiry.time(call);
            call.expire(call.database().write(call.arg(1)), expiresAt);
        } else if (string != null && expiry.hasWord() && string.entry().hasExpiry()) {
            call.database().write(call.arg(1)).setExpiresAt(Entry.NO_EXPIRY);
            call.changed(string, KeyEvent.PERSIST);
            call.propagate("PERSIST").add(call.arg(1));
        }
    }

    private static void deleteOnCondition(Call call) {
        boolean conditional = call.argCount() > 2;
        if (conditional && call.argCount() != 4) {
            throw ReplyError.wrongArity(call.command());
        }
        Entry entry = call.database().write(call.arg(1));
        if (entry == null || !conditional) {
            deleteIf(call, entry != null);
        } else if (entry.value() instanceof StringValue string) {
            if (!call.arg(2).is("IFEQ") && !call.arg(2).is("IFNE")) {
                throw ReplyError.of("Invalid condition. Use IFEQ or IFNE");
            }
            deleteIf(call, string.bytes().equals(call.arg(3)) == call.arg(2).is("IFEQ"));
        } else {
            throw ReplyError.of("Key should be of string type if conditions are specified");
        }
    }

    private static void deleteIfEqual(Call call) {
        StringValue string = call.write(1, StringValue.class);
        deleteIf(call, string != null && string.bytes().equals(call.arg(2)));
    }

    private static void deleteIf(Call call, boolean condition) {
        if (condition) {
            delete(call);
        }
        call.reply().flag(condition);
    }

    private static void delete(Call call) {
        call.delete(call.database().write(call.arg(1)));
        call.propagate("DEL").add(call.arg(1));
    }
}
