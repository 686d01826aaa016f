package io.aeredis.server.feature.script;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;

/** Runs one script or function at a time, and replies with its result. */
final class Runner {
    private static final LuaValue[] NO_ARGUMENTS = {};

    /** What may have changed since a transaction queued the script. */
    private static final List<Admission.Stage> CHECKED_AGAIN = List.of(
            Admission.Stage.STALE_REPLICA,
            Admission.Stage.READ_ONLY_REPLICA,
            Admission.Stage.DISK_ERRORS,
            Admission.Stage.REPLICA_COUNT,
            Admission.Stage.MEMORY);

    final Watchdog watchdog;

    private final Dispatcher dispatcher;
    private final boolean clustered;
    private final ScriptCommands commands;
    private final LuaReplies replies;

    Runner(FeatureContext context) {
        dispatcher = context.dispatcher();
        clustered = context.keyspace().isClustered();
        commands = new ScriptCommands(context);
        watchdog = new Watchdog(context, commands);
        replies = new LuaReplies(dispatcher);
    }

    static int keyCount(Call call, String ifNoNumber) {
        long count = call.args().integer(2, ifNoNumber);
        if (count > call.argCount() - 3) {
            throw ReplyError.of("Number of keys can't be greater than number of args");
        }
        if (count < 0) {
            throw ReplyError.of("Number of keys can't be negative");
        }
        return (int) count;
    }

    /** Returns the means to call commands, which exist only while a script runs. */
    ScriptCommands commands() {
        if (watchdog.running() == null) {
            throw ScriptErrors.raise("This function can only be called while a script or function runs");
        }
        return commands;
    }

    void run(Call call, Script script, int keyCount) {
        admit(call, script.flags());
        LuaTable keys = table(call, 3, 3 + keyCount);
        LuaTable arguments = table(call, 3 + keyCount, call.argCount());
        Engine engine = script.engine();
        commands.begin(call, script.flags());
        watchdog.begin(call, script);
        try {
            if (!script.isFunction()) {
                engine.setArguments(keys, arguments);
            }
            LuaValue result = engine.lua.run(
                    script.body(), script.isFunction() ? new LuaValue[] {keys, arguments} : NO_ARGUMENTS);
            replies.send(call.client(), result, commands.isResp3());
        } catch (Lua.Failure failure) {
            throw ScriptErrors.reply(
                    failure.value(),
                    failure.position()
                            .map(where -> " script: " + script.name() + ", on @" + where + ".")
                            .orElse(""));
        } finally {
            engine.setArguments(null, null);
            watchdog.end();
            commands.end();
        }
    }

    private void admit(Call call, ScriptFlags flags) {
        if (flags.has(ScriptFlag.NO_CLUSTER) && clustered) {
            throw ReplyError.of("Can not run script on cluster, 'no-cluster' flag is set.");
        }
        if (flags.declaresWrites() && call.command().is(CommandFlag.READONLY)) {
            throw ReplyError.of("Can not execute a script with write flag using *_ro command.");
        }
        if (call.isInner()) {
            CHECKED_AGAIN.forEach(stage -> dispatcher.checkInner(stage, call.client(), call.command(), call.args()));
        }
    }

    private static LuaTable table(Call call, int from, int to) {
        LuaTable table = new LuaTable(to - from, 0);
        for (int i = from; i < to; i++) {
            table.add(LuaString.copyOf(call.arg(i)));
        }
        return table;
    }
}
