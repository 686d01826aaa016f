package io.aeredis.server.feature.key;

import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RM;
import static io.aeredis.server.command.KeyFlag.RO;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.KeyUsage;
import io.aeredis.server.keyspace.LazyFree;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;

/** Commands that delete keys or ask about them. */
final class KeyCommands {
    private static final String[] SUM_OF_SHARDS = {"request_policy:multi_shard", "response_policy:agg_sum"};

    private KeyCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("del", -2, "key [key ...]")
                .write()
                .keys(1, -1, 1, RM, DELETE)
                .tips(SUM_OF_SHARDS)
                .summary("Deletes keys.")
                .runs(call -> countKeys(
                        call, (each, key) -> delete(each, key, each.keyspace().isLazy(LazyFree.USER_DEL))));
        commands.add("unlink", -2, "key [key ...]")
                .write()
                .fast()
                .keys(1, -1, 1, RM, DELETE)
                .tips(SUM_OF_SHARDS)
                .summary("Deletes keys, and frees large values between later commands.")
                .runs(call -> countKeys(call, (each, key) -> delete(each, key, true)));
        commands.add("exists", -2, "key [key ...]")
                .readOnly()
                .fast()
                .keys(1, -1, 1, RO)
                .tips(SUM_OF_SHARDS)
                .summary("Counts the given keys that exist.")
                .runs(call -> countKeys(call, (each, key) -> each.database().inspect(key) != null));
        commands.add("touch", -2, "key [key ...]")
                .readOnly()
                .fast()
                .keys(1, -1, 1, RO)
                .tips(SUM_OF_SHARDS)
                .summary("Marks keys as just used, and counts those that exist.")
                .runs(KeyCommands::touch);
        commands.add("type", 2, "key")
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Returns the type of a key's value.")
                .runs(KeyCommands::type);

        commands.addContainer("object", "Looks at how a key is stored.");
        object(
                commands,
                "encoding",
                "Returns the name of the layout of a key's value.",
                (call, entry) -> call.reply().bulk(entry.encoding().label()));
        object(
                commands,
                "idletime",
                "Returns the seconds since a key was last used.",
                (call, entry) -> call.reply().integer(usage(call, false).idleSeconds(entry.access())));
        object(
                commands,
                "refcount",
                "Returns 1 for any key, since values are never shared.",
                (call, entry) -> call.reply().integer(1));
        object(
                commands,
                "freq",
                "Returns how often a key is used, under an LFU eviction policy.",
                (call, entry) -> call.reply().integer(usage(call, true).frequency(entry.access())));
    }

    private static void object(CommandGroup commands, String name, String summary, BiConsumer<Call, Entry> answer) {
        commands.add("object|" + name, 3, "key")
                .readOnly()
                .key(2, RO)
                .tips("nondeterministic_output")
                .summary(summary)
                .runs(call -> {
                    Entry entry = call.database().inspect(call.arg(2));
                    if (entry == null) {
                        call.reply().nil();
                    } else {
                        answer.accept(call, entry);
                    }
                });
    }

    private static KeyUsage usage(Call call, boolean wantsFrequency) {
        KeyUsage usage = call.keyspace().usage();
        if (usage.countsFrequency() != wantsFrequency) {
            throw ReplyError.of("An LFU maxmemory policy is "
                    + (wantsFrequency ? "not selected, access frequency" : "selected, idle time")
                    + " not tracked. Please note that when switching between policies at runtime LRU and LFU data"
                    + " will take some time to adjust.");
        }
        return usage;
    }

    private static void countKeys(Call call, BiPredicate<Call, Slice> action) {
        int count = 0;
        for (int i = 1; i < call.argCount(); i++) {
            count += action.test(call, call.arg(i)) ? 1 : 0;
            call.keyspace().closeKeys();
        }
        call.reply().integer(count);
    }

    private static boolean delete(Call call, Slice key, boolean lazily) {
        Entry entry = call.database().write(key);
        if (entry != null) {
            call.countChanges(1);
            call.database().delete(entry, KeyEvent.DEL, lazily);
        }
        return entry != null;
    }

    private static void touch(Call call) {
        // This is how a client in CLIENT NO-TOUCH mode still marks a key.
        call.keyspace().setRecordsAccess(true);
        countKeys(call, (each, key) -> each.database().read(key) != null);
    }

    private static void type(Call call) {
        Entry entry = call.database().inspect(call.arg(1));
        call.reply().status(entry == null ? "none" : entry.type().name());
    }
}
