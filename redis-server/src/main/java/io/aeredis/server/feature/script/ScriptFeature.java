package io.aeredis.server.feature.script;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.info.Info;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.FunctionLibraries;
import java.util.function.Function;

/** Wires scripts and functions together. */
public final class ScriptFeature implements Feature {
    @Override
    public String name() {
        return "script";
    }

    @Override
    public void install(FeatureContext context) {
        Runner runner = new Runner(context);
        ScriptCache scripts = new ScriptCache(() -> new Engine(context, runner), context.info());
        Functions functions = new Functions(context, runner);
        context.services().provide(FunctionLibraries.class, functions);
        CommandGroup commands = context.commands("scripting", AclCategory.SCRIPTING);
        new EvalCommands(scripts, runner).declare(commands);
        new FunctionCommands(functions, runner).declare(commands);
        context.info().add("memory", fields -> describeMemory(fields, scripts, functions));
    }

    /** Starts the declaration of a command that runs a script. */
    static CommandBuilder invocation(
            CommandGroup commands, String name, String subject, Function<Call, ScriptFlags> flagsOf) {
        CommandBuilder builder = commands.add(name, -3, subject + " numkeys [key ...] [arg ...]")
                .noScript()
                .flags(CommandFlag.STALE, CommandFlag.SKIP_MONITOR, CommandFlag.NO_MANDATORY_KEYS)
                .flagsDecidedBy((call, flag) -> ScriptFlags.decide(call, flag, flagsOf));
        return name.endsWith("_ro")
                ? builder.flags(CommandFlag.READONLY).keysCounted(2, KeyFlag.RO, KeyFlag.ACCESS)
                : builder.flags(CommandFlag.MAY_REPLICATE).keysCounted(2, KeyFlag.RW, KeyFlag.ACCESS, KeyFlag.UPDATE);
    }

    /** Checks the option of a FLUSH. The collector frees scripts either way. */
    static void checkFlushMode(Call call, String complaint) {
        if (call.argCount() > 3
                || (call.argCount() == 3
                        && !call.arg(2).is("SYNC")
                        && !call.arg(2).is("ASYNC"))) {
            throw ReplyError.of(complaint);
        }
    }

    private static void describeMemory(Info.Fields fields, ScriptCache scripts, Functions functions) {
        long evalBytes = scripts.codeBytes();
        long functionBytes = functions.codeBytes();
        fields.putBytes("used_memory_lua", evalBytes)
                .put("used_memory_vm_eval", evalBytes)
                .put("used_memory_scripts_eval", scripts.sourceBytes())
                .put("number_of_cached_scripts", scripts.size())
                .put("number_of_functions", functions.functionCount())
                .put("number_of_libraries", functions.libraries().size())
                .put("used_memory_vm_functions", functionBytes)
                .putBytes("used_memory_vm_total", evalBytes + functionBytes)
                .put("used_memory_functions", functions.sourceBytes())
                .putBytes("used_memory_scripts", scripts.sourceBytes() + functions.sourceBytes());
    }
}
