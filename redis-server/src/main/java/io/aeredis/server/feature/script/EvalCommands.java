package io.aeredis.server.feature.script;

import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;

/** EVAL, EVALSHA and SCRIPT. */
final class EvalCommands {
    private static final String ALL_NODES = "request_policy:all_nodes";
    private static final String ALL_SHARDS = "request_policy:all_shards";
    private static final String ALL_SUCCEED = "response_policy:all_succeeded";

    private final ScriptCache scripts;
    private final Runner runner;

    EvalCommands(ScriptCache scripts, Runner runner) {
        this.scripts = scripts;
        this.runner = runner;
    }

    void declare(CommandGroup commands) {
        ScriptFeature.invocation(commands, "eval", "script", EvalCommands::flagsOfSource)
                .summary("Runs a Lua script.")
                .runs(this::eval);
        ScriptFeature.invocation(commands, "eval_ro", "script", EvalCommands::flagsOfSource)
                .summary("Runs a Lua script that may not write.")
                .runs(this::eval);
        ScriptFeature.invocation(commands, "evalsha", "sha1", this::flagsOfDigest)
                .summary("Runs a cached script.")
                .runs(this::evalDigest);
        ScriptFeature.invocation(commands, "evalsha_ro", "sha1", this::flagsOfDigest)
                .summary("Runs a cached script, which may not write.")
                .runs(this::evalDigest);
        commands.addContainer("script", "Manages the cache of scripts.");
        commands.add("script|load", 3, "script")
                .noScript()
                .flags(CommandFlag.STALE)
                .tips(ALL_NODES, ALL_SUCCEED)
                .summary("Compiles a script, keeps it, and returns its SHA-1.")
                .runs(call -> call.reply().bulk(scripts.add(call.arg(2), true).name()));
        commands.add("script|exists", -3, "sha1 [sha1 ...]")
                .noScript()
                .tips(ALL_SHARDS, "response_policy:agg_logical_and")
                .summary("Tells which of the scripts are cached.")
                .runs(this::exists);
        commands.add("script|flush", -2, "[ASYNC | SYNC]")
                .noScript()
                .tips(ALL_NODES, ALL_SUCCEED)
                .summary("Empties the cache.")
                .runs(call -> {
                    ScriptFeature.checkFlushMode(call, "SCRIPT FLUSH only support SYNC|ASYNC option");
                    scripts.clear();
                    call.reply().ok();
                });
        commands.add("script|kill", 2, "")
                .noScript()
                .flags(CommandFlag.ALLOW_BUSY)
                .tips(ALL_SHARDS, "response_policy:one_succeeded")
                .summary("Ends the running script, unless it has written.")
                .runs(call -> runner.watchdog.kill(call, false));
        commands.add("script|debug", 3, "NO")
                .noScript()
                .summary("Confirms that debugging is off. There is no debugger.")
                .runs(EvalCommands::debug);
    }

    private static ScriptFlags flagsOfSource(Call call) {
        try {
            return ScriptFlags.of(call.arg(1));
        } catch (ReplyError malformed) {
            // The handler finds it again, and replies.
            return null;
        }
    }

    private ScriptFlags flagsOfDigest(Call call) {
        Script script = scripts.find(call.arg(1));
        return script == null ? null : script.flags();
    }

    private void eval(Call call) {
        int keyCount = Runner.keyCount(call, Arguments.NOT_AN_INTEGER);
        runner.run(call, scripts.add(call.arg(1), false), keyCount);
    }

    private void evalDigest(Call call) {
        int keyCount = Runner.keyCount(call, Arguments.NOT_AN_INTEGER);
        Script script = scripts.find(call.arg(1));
        if (script == null) {
            throw ReplyError.coded("NOSCRIPT", "No matching script. Please use EVAL.");
        }
        runner.run(call, script, keyCount);
    }

    private void exists(Call call) {
        call.reply().array(call.argCount() - 2L);
        for (int i = 2; i < call.argCount(); i++) {
            call.reply().flag(scripts.find(call.arg(i)) != null);
        }
    }

    private static void debug(Call call) {
        if (call.arg(2).is("YES") || call.arg(2).is("SYNC")) {
            throw ReplyError.of("The Lua debugger is not supported by this server");
        }
        if (!call.arg(2).is("NO")) {
            throw ReplyError.of("Use SCRIPT DEBUG YES/SYNC/NO");
        }
        call.reply().ok();
    }
}
