package io.aeredis.server.feature.debug;

import io.aeredis.server.client.Access;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Payloads;
import java.util.concurrent.TimeUnit;

/** The general subcommands of DEBUG, and the setting that guards them all. */
public final class DebugFeature implements Feature {

    @Override
    public String name() {
        return "debug";
    }

    @Override
    public void install(FeatureContext context) {
        Setting<Access> access = context.config()
                .setting("enable-debug-command", SettingTypes.oneOf(Access.class), "no")
                .immutable()
                .describedAs("Who may use DEBUG: nobody, everybody, or clients on this machine.");
        Admission.Switch check = context.dispatcher().addAdmission(Admission.Stage.PROTECTED_COMMAND, call -> {
            if (isDebug(call.command()) && !access.get().allows(call.client())) {
                throw ReplyError.of("DEBUG command not allowed. If the enable-debug-command option is set to "
                        + "\"local\", you can run it from a local connection, otherwise you need to set "
                        + "this option in the configuration file, and then restart the server.");
            }
            return true;
        });
        check.set(access.get() != Access.YES);
        CommandGroup commands = context.commands("server");
        commands.add("debug", -2, "subcommand")
                .admin()
                .noScript()
                .dataless()
                .flags(CommandFlag.ANY_SUBCOMMAND)
                .summary("Reaches into the server, for tests.")
                .runs(call -> {
                    throw ReplyError.subcommandSyntax(call);
                });
        commands.addHelp("debug");
        commands.addDebug("sleep", 3, "seconds")
                .summary("Stalls the whole server.")
                .runs(DebugFeature::sleep);
        commands.addDebug("log", 3, "message").summary("Writes to the log.").runs(call -> {
            context.log().warning("DEBUG LOG: " + Utf8.fromWire(call.arg(2).toString()));
            call.reply().ok();
        });
        commands.addDebug("set-active-expire", 3, "<0 | 1>")
                .summary("Sets whether what has expired is removed unasked.")
                .runs(call -> {
                    call.keyspace().setExpiresActively(call.args().integer(2) != 0);
                    call.reply().ok();
                });
        commands.addDebug("pause-cron", 3, "<0 | 1>")
                .summary("Stops or resumes periodic work.")
                .runs(call -> {
                    context.cron().setPaused(call.args().integer(2) != 0);
                    call.reply().ok();
                });
        commands.addDebug("protocol", 3, "type")
                .summary("Replies with a sample of a RESP3 type.")
                .runs(ProtocolSamples::reply);
        new DataCommands(context.services().later(Payloads.class)).declare(commands);
    }

    private static boolean isDebug(Command command) {
        return command.name().equals("debug") || command.name().startsWith("debug|");
    }

    private static void sleep(Call call) {
        try {
            TimeUnit.MICROSECONDS.sleep((long) (call.args().decimal(2) * 1e6));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        call.reply().ok();
    }
}
