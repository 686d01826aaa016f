package io.aeredis.server.feature.string;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.OW;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Effects;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.KeySpec;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.ExpiryUnit;
import io.aeredis.server.feature.string.SetOptions.Condition;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.EnumSet;
import java.util.Set;

/** Commands that replace whole strings. */
final class SetCommands {
    private static final Set<KeyFlag> OVERWRITES = EnumSet.of(OW, UPDATE);
    private static final Set<KeyFlag> READS_TOO = EnumSet.of(RW, ACCESS, UPDATE);
    private static final KeyEvent SET = EventClass.STRING.event("set");
    private static final String EXPIRY = "[" + ExpiryUnit.SYNTAX + " | KEEPTTL]";
    private static final String[] ALL_SHARDS_SUCCEED = {"request_policy:multi_shard", "response_policy:all_succeeded"};

    private final SetOptions options = new SetOptions();

    void declare(CommandGroup commands) {
        commands.add("set", -3, "key value [NX | XX | IFEQ value | IFNE value] [GET] " + EXPIRY)
                .write()
                .denyOom()
                .key(1, RW, ACCESS, UPDATE, KeyFlag.VARIABLE_FLAGS)
                .keyUseDecidedBy(SetCommands::keyUse)
                .summary("Sets a key to a string, whatever it held before.")
                .runs(this::set);
        commands.add("setnx", 3, "key value")
                .write()
                .denyOom()
                .fast()
                .key(1, OW, INSERT)
                .summary("Sets a string only if the key is missing.")
                .runs(call -> call.reply().flag(setAllIfMissing(call)));
        commands.add("setex", 4, "key seconds value")
                .write()
                .denyOom()
                .key(1, OW, UPDATE)
                .summary("Sets a string that expires after some seconds.")
                .runs(call -> setExpiring(call, ExpiryUnit.EX));
        commands.add("psetex", 4, "key milliseconds value")
                .write()
                .denyOom()
                .key(1, OW, UPDATE)
                .summary("Sets a string that expires after some milliseconds.")
                .runs(call -> setExpiring(call, ExpiryUnit.PX));
        commands.add("getset", 3, "key value")
                .write()
                .denyOom()
                .fast()
                .key(1, RW, ACCESS, UPDATE)
                .summary("Sets a string and returns the one before.")
                .runs(SetCommands::getAndSet);
        commands.add("mset", -3, "key value [key value ...]")
                .write()
                .denyOom()
                .keys(1, -1, 2, OW, UPDATE)
                .tips(ALL_SHARDS_SUCCEED)
                .summary("Sets several strings at once.")
                .runs(SetCommands::setMany);
        commands.add("msetnx", -3, "key value [key value ...]")
                .write()
                .denyOom()
                .keys(1, -1, 2, OW, INSERT)
                .summary("Sets several strings only if all their keys are missing.")
                .runs(call -> call.reply().flag(setAllIfMissing(call)));
        commands.add("msetex", -4, "numkeys key value [key value ...] [NX | XX] " + EXPIRY)
                .write()
                .denyOom()
                .keySpec(new KeySpec.AtIndex(1), new KeySpec.Counted(2), OW, UPDATE)
                .tips(ALL_SHARDS_SUCCEED)
                .summary("Sets several strings with one expiry, if asked only when all or none exist.")
                .runs(this::setManyExpiring);
    }

    private void set(Call call) {
        options.read(call, 3, true);
        if (options.returnsOld) {
            GetCommands.reply(call, call.read(1, StringValue.class));
        }
        boolean allowed = options.condition == Condition.ALWAYS
                || options.allows(call.database().write(call.arg(1)));
        if (allowed) {
            store(call, 1, 2, options.expiresAt);
        }
        if (allowed && !options.replaysAsItIs()) {
            propagateSet(call, 1, 2, options.expiresAt);
        }
        if (!options.returnsOld && allowed) {
            call.reply().ok();
        } else if (!options.returnsOld) {
            call.reply().nil();
        }
    }

    private static void setExpiring(Call call, ExpiryUnit unit) {
        long expiresAt = unit.readPositive(call, 2);
        store(call, 1, 3, expiresAt);
        propagateSet(call, 1, 3, expiresAt);
        call.reply().ok();
    }

    private static void getAndSet(Call call) {
        GetCommands.reply(call, call.read(1, StringValue.class));
        store(call, 1, 2, Entry.NO_EXPIRY);
        propagateSet(call, 1, 2, Entry.NO_EXPIRY);
    }

    private static void setMany(Call call) {
        requirePairs(call);
        storePairs(call);
        call.reply().ok();
    }

    private static boolean setAllIfMissing(Call call) {
        requirePairs(call);
        for (int i = 1; i < call.argCount(); i += 2) {
            if (call.database().write(call.arg(i)) != null) {
                return false;
            }
        }
        storePairs(call);
        return true;
    }

    private void setManyExpiring(Call call) {
        long pairs = call.args().integer(1, 1, Integer.MAX_VALUE, "invalid numkeys value");
        if (pairs > (call.argCount() - 2) / 2) {
            throw ReplyError.of("wrong number of key-value pairs");
        }
        int end = 2 + 2 * (int) pairs;
        options.read(call, end, false);
        for (int i = 2; i < end; i += 2) {
            if (!options.allows(call.database().write(call.arg(i)))) {
                call.reply().integer(0);
                return;
            }
            call.keyspace().closeKeys();
        }
        for (int i = 2; i < end; i += 2) {
            store(call, i, i + 1, options.expiresAt);
            propagateSet(call, i, i + 1, options.expiresAt);
            call.keyspace().closeKeys();
        }
        call.reply().integer(1);
    }

    private static void requirePairs(Call call) {
        if (call.argCount() % 2 == 0) {
            throw ReplyError.wrongArity(call.command());
        }
    }

    private static void storePairs(Call call) {
        for (int i = 1; i < call.argCount(); i += 2) {
            store(call, i, i + 1, Entry.NO_EXPIRY);
            call.keyspace().closeKeys();
        }
    }

    private static void store(Call call, int keyIndex, int valueIndex, long expiresAt) {
        StringValue string = call.database().putString(call.arg(keyIndex), call.arg(valueIndex), expiresAt);
        call.changed(string, SET);
        if (expiresAt > 0) {
            call.changed(string, KeyEvent.EXPIRE, 0);
        }
    }

    /** The condition has been decided here, and a relative time would mean something else when replayed. */
    private static void propagateSet(Call call, int keyIndex, int valueIndex, long expiresAt) {
        Effects set = call.propagate("SET").add(call.arg(keyIndex)).add(call.arg(valueIndex));
        if (expiresAt > 0) {
            set.add("PXAT").add(expiresAt);
        } else if (expiresAt == Database.KEEP_EXPIRY) {
            set.add("KEEPTTL");
        }
    }

    /** A comparison tells something of the old value, as GET does. */
    private static Set<KeyFlag> keyUse(Arguments request) {
        for (int i = 3; i < request.count(); i++) {
            if (request.get(i).is("GET")
                    || request.get(i).is("IFEQ")
                    || request.get(i).is("IFNE")) {
                return READS_TOO;
            }
        }
        return OVERWRITES;
    }
}
