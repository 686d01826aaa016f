package io.aeredis.server.feature.admin;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Wait;
import io.aeredis.server.config.Directive;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.ShutdownOptions;
import java.util.List;

/** The commands of an operator, and the settings of the process. */
public final class AdminFeature implements Feature {
    private static final String FAILED = "Errors trying to SHUTDOWN. Check logs.";

    @Override
    public String name() {
        return "admin";
    }

    @Override
    public void install(FeatureContext context) {
        Lifecycle lifecycle = context.lifecycle();
        CommandGroup commands = context.commands("server");
        new ConfigCommands(context).declare(commands);
        commands.add("shutdown", -1, "[NOSAVE | SAVE] [NOW] [FORCE] [ABORT]")
                .admin()
                .noScript()
                .dataless()
                .flags(CommandFlag.NO_MULTI, CommandFlag.ALLOW_BUSY)
                .summary("Stops the server.")
                .runs(call -> {
                    if (call.argCount() == 2 && call.arg(1).is("ABORT")) {
                        abortShutdown(call, lifecycle);
                    } else {
                        shutDown(call, context);
                    }
                });
        PidFile.install(context);
        lifecycle.onShutdownCancelled(() -> context.clients().all().stream()
                .filter(client -> client.lastCommand().equals("shutdown"))
                .toList()
                .forEach(client -> context.dispatcher().blocking().unblock(client, ReplyError.of(FAILED))));
        OomScore.install(context);
        List<Directive> renamings = context.config().claim("rename-command");
        lifecycle.onStart(
                Lifecycle.Phase.CONFIGURE,
                () -> renamings.forEach(
                        renaming -> rename(renaming, context.dispatcher().commands())));
    }

    private static void rename(Directive renaming, CommandTable commands) {
        if (renaming.words().size() != 2) {
            throw renaming.failure("wrong number of arguments");
        }
        try {
            commands.rename(renaming.words().get(0), renaming.words().get(1));
        } catch (IllegalArgumentException e) {
            throw renaming.failure(e.getMessage());
        }
    }

    private static void abortShutdown(Call call, Lifecycle lifecycle) {
        if (!lifecycle.abortShutdown()) {
            throw ReplyError.of("No shutdown in progress.");
        }
        call.reply().ok();
    }

    private static void shutDown(Call call, FeatureContext context) {
        Lifecycle lifecycle = context.lifecycle();
        if (!lifecycle.shutDown(ShutdownOptions.parse(call.args().texts(1)).orElseThrow(ReplyError::syntax))) {
            throw ReplyError.of(FAILED);
        }
        if (lifecycle.isShutdownDelayed()) {
            call.block(Wait.untilUnblocked(0, reply -> reply.error("ERR " + FAILED)));
        } else {
            context.clients().closeAfterReply(call.client());
        }
    }
}
