package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.spi.FunctionLibraries;
import java.util.List;
import java.util.Set;

/** FCALL, and FUNCTION but for DUMP and RESTORE, which are with the other payloads. */
final class FunctionCommands {
    private static final String ENGINE = "LUA";
    private static final String ALL_SHARDS = "request_policy:all_shards";

    private final Functions functions;
    private final Runner runner;

    FunctionCommands(Functions functions, Runner runner) {
        this.functions = functions;
        this.runner = runner;
    }

    void declare(CommandGroup commands) {
        ScriptFeature.invocation(commands, "fcall", "function", this::flagsOf)
                .summary("Calls a function.")
                .runs(this::invoke);
        ScriptFeature.invocation(commands, "fcall_ro", "function", this::flagsOf)
                .summary("Calls a function that does not write.")
                .runs(this::invoke);
        commands.addContainer("function", "Manages libraries of functions.");
        change(commands, "function|load", -3, "[REPLACE] code")
                .denyOom()
                .summary("Adds a library, and returns its name.")
                .runs(this::load);
        change(commands, "function|delete", 3, "library")
                .summary("Removes a library.")
                .runs(call -> {
                    if (!functions.remove(call.arg(2).toString())) {
                        throw ReplyError.of("Library not found");
                    }
                    call.countChanges(1);
                    call.reply().ok();
                });
        change(commands, "function|flush", -2, "[ASYNC | SYNC]")
                .summary("Removes all libraries.")
                .runs(this::flush);
        commands.add("function|list", -2, "[LIBRARYNAME pattern] [WITHCODE]")
                .noScript()
                .tips("nondeterministic_output_order")
                .summary("Describes the libraries and their functions.")
                .runs(this::list);
        commands.add("function|stats", 2, "")
                .noScript()
                .flags(CommandFlag.ALLOW_BUSY)
                .tips("nondeterministic_output", ALL_SHARDS, "response_policy:special")
                .summary("Tells which function is running, and how many there are.")
                .runs(this::stats);
        commands.add("function|kill", 2, "")
                .noScript()
                .flags(CommandFlag.ALLOW_BUSY)
                .tips(ALL_SHARDS, "response_policy:one_succeeded")
                .summary("Ends the running function, unless it has written.")
                .runs(call -> runner.watchdog.kill(call, true));
    }

    private static CommandBuilder change(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add(name, arity, syntax).write().noScript().tips(ALL_SHARDS, "response_policy:all_succeeded");
    }

    private ScriptFlags flagsOf(Call call) {
        Script function = functions.find(call.arg(1));
        return function == null ? null : function.flags();
    }

    private void invoke(Call call) {
        Script function = functions.find(call.arg(1));
        if (function == null) {
            throw ReplyError.of("Function not found");
        }
        runner.run(call, function, Runner.keyCount(call, "Bad number of keys provided"));
    }

    private void load(Call call) {
        int last = call.argCount() - 1;
        for (int i = 2; i < last; i++) {
            if (!call.arg(i).is("REPLACE")) {
                throw ReplyError.of("Unknown option given: " + Arguments.printable(call.arg(i)));
            }
        }
        call.reply().bulk(functions.add(call.arg(last), last > 2));
        call.countChanges(1);
    }

    private void flush(Call call) {
        if (call.argCount() > 3) {
            throw ReplyError.subcommandSyntax(call);
        }
        ScriptFeature.checkFlushMode(call, "FUNCTION FLUSH only supports SYNC|ASYNC option");
        functions.add(List.of(), FunctionLibraries.Policy.FLUSH);
        call.countChanges(1);
        call.reply().ok();
    }

    private void list(Call call) {
        boolean withCode = false;
        String pattern = null;
        int at = 2;
        while (at < call.argCount()) {
            Slice option = call.arg(at++);
            if (!withCode && option.is("WITHCODE")) {
                withCode = true;
            } else if (pattern != null || !option.is("LIBRARYNAME")) {
                throw ReplyError.of("Unknown argument " + Arguments.printable(option));
            } else if (at == call.argCount()) {
                throw ReplyError.of("library name argument was not given");
            } else {
                pattern = call.arg(at++).toString();
            }
        }
        String wanted = pattern == null ? "*" : pattern;
        List<FunctionLibrary> found = functions.libraries().stream()
                .filter(library -> Glob.matchesName(wanted, library.name()))
                .toList();
        call.reply().array(found.size());
        for (FunctionLibrary library : found) {
            describe(call.reply(), library, withCode);
        }
    }

    private static void describe(Reply reply, FunctionLibrary library, boolean withCode) {
        reply.map(withCode ? 4 : 3);
        reply.field("library_name").bulk(library.name());
        reply.field("engine").bulk(ENGINE);
        reply.field("functions").array(library.functions().size());
        for (FunctionLibrary.Member member : library.functions()) {
            reply.map(3);
            reply.field("name").bulk(member.script().name());
            reply.field("description").bulk(member.description().map(Slice::of).orElse(null));
            Set<ScriptFlag> flags = member.script().flags().flags();
            reply.field("flags").set(flags.size());
            flags.forEach(flag -> reply.status(flag.label()));
        }
        if (withCode) {
            reply.field("library_code").bulk(library.source());
        }
    }

    private void stats(Call call) {
        Watchdog watchdog = runner.watchdog;
        Script running = watchdog.running();
        if (running != null && !running.isFunction()) {
            throw watchdog.busyError();
        }
        Reply reply = call.reply();
        reply.map(2);
        reply.field("running_script");
        if (running == null) {
            reply.nil();
        } else {
            reply.map(3);
            reply.field("name").bulk(running.name());
            reply.field("command")
                    .bulks(watchdog.request().copies(0, watchdog.request().count()));
            reply.field("duration_ms").integer(watchdog.elapsedMillis());
        }
        reply.field("engines").map(1);
        reply.field(ENGINE).map(2);
        reply.field("libraries_count").integer(functions.libraries().size());
        reply.field("functions_count").integer(functions.functionCount());
    }
}
