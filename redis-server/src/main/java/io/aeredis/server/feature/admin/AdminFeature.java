package io.aeredis.server.feature.admin;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.server.client.Access;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Info;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.ShutdownOptions;
import java.util.LinkedHashMap;
import java.util.Map;

/** The commands of an operator. */
public final class AdminFeature implements Feature {
    private static final String[] ALL_NODES_SUCCEED = {"request_policy:all_nodes", "response_policy:all_succeeded"};

    @Override
    public String name() {
        return "admin";
    }

    @Override
    public void install(FeatureContext context) {
        Config config = context.config();
        Info info = context.info();
        Lifecycle lifecycle = context.lifecycle();
        CommandGroup commands = context.commands("server");
        Setting<Access> guardedAccess = config.setting(
                        "enable-protected-configs", SettingTypes.oneOf(Access.class), "no")
                .immutable()
                .describedAs("Who may change the settings that say where files are written: nobody, everybody,"
                        + " or clients on this machine.");
        commands.addContainer("config", "Reads and changes settings.");
        operator(commands, "config|get", -3, "pattern [pattern ...]")
                .summary("Returns the settings whose names match.")
                .runs(call -> get(call, config));
        operator(commands, "config|set", -4, "name value [name value ...]")
                .tips(ALL_NODES_SUCCEED)
                .summary("Changes settings: all of them, or none.")
                .runs(call -> set(call, config, guardedAccess.get().allows(call.client())));
        operator(commands, "config|resetstat", 2, "")
                .tips(ALL_NODES_SUCCEED)
                .summary("Sets the statistics of INFO to zero.")
                .runs(call -> {
                    info.resetStatistics();
                    call.reply().ok();
                });
        operator(commands, "shutdown", -1, "[NOSAVE | SAVE] [NOW] [FORCE] [ABORT]")
                .flags(CommandFlag.NO_MULTI, CommandFlag.ALLOW_BUSY)
                .summary("Stops the server.")
                .runs(call -> {
                    if (call.argCount() == 2 && call.arg(1).is("ABORT")) {
                        abortShutdown(call, lifecycle);
                    } else {
                        shutDown(call, lifecycle);
                        context.clients().closeAfterReply(call.client());
                    }
                });
        PidFile.install(context);
    }

    private static CommandBuilder operator(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add(name, arity, syntax).admin().noScript().dataless();
    }

    private static void get(Call call, Config config) {
        Map<String, String> found = new LinkedHashMap<>();
        for (String pattern : call.args().texts(2)) {
            for (Setting<?> setting : config.settings()) {
                setting.names().stream()
                        .filter(name -> Glob.matchesName(pattern, name))
                        .forEach(name -> found.put(name, setting.text()));
            }
        }
        call.reply().map(found.size());
        found.forEach((name, value) -> call.reply().field(name).bulk(value));
    }

    private static void set(Call call, Config config, boolean mayChangeGuarded) {
        if (call.argCount() % 2 != 0) {
            throw ReplyError.syntax();
        }
        try {
            config.change(call.args().texts(2), mayChangeGuarded);
        } catch (ConfigException e) {
            throw ReplyError.of(e.getMessage());
        }
        call.reply().ok();
    }

    private static void abortShutdown(Call call, Lifecycle lifecycle) {
        if (!lifecycle.abortShutdown()) {
            throw ReplyError.of("No shutdown in progress.");
        }
        call.reply().ok();
    }

    private static void shutDown(Call call, Lifecycle lifecycle) {
        if (!lifecycle.shutDown(ShutdownOptions.parse(call.args().texts(1)).orElseThrow(ReplyError::syntax))) {
            throw ReplyError.of("Errors trying to SHUTDOWN. Check logs.");
        }
    }
}
