package io.aeredis.server.feature.admin;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.server.client.Access;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Info;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The subcommands of CONFIG. */
final class ConfigCommands {
    private static final String[] ALL_NODES_SUCCEED = {"request_policy:all_nodes", "response_policy:all_succeeded"};

    private final Config config;
    private final Info info;
    private final Log log;
    private final Setting<Access> guardedAccess;

    ConfigCommands(FeatureContext context) {
        config = context.config();
        info = context.info();
        log = context.log();
        guardedAccess = config.setting("enable-protected-configs", SettingTypes.oneOf(Access.class), "no")
                .immutable()
                .describedAs("Who may change the settings that say where files are written: nobody, everybody,"
                        + " or clients on this machine.");
    }

    void declare(CommandGroup commands) {
        commands.addContainer("config", "Reads and changes settings.");
        subcommand(commands, "get", -3, "pattern [pattern ...]")
                .summary("Returns the settings whose names match.")
                .runs(this::get);
        subcommand(commands, "set", -4, "parameter value [parameter value ...]")
                .tips(ALL_NODES_SUCCEED)
                .secrets((request, index) -> index > 2
                        && config.find(request.get(index - 1).toString())
                                .filter(Setting::isSecret)
                                .isPresent())
                .summary("Changes settings: all of them, or none.")
                .runs(this::set);
        subcommand(commands, "rewrite", 2, "")
                .tips(ALL_NODES_SUCCEED)
                .summary("Writes the present settings into the config file.")
                .runs(call -> rewrite(call, false));
        subcommand(commands, "resetstat", 2, "")
                .tips(ALL_NODES_SUCCEED)
                .summary("Sets the statistics of INFO to zero.")
                .runs(call -> {
                    info.resetStatistics();
                    call.reply().ok();
                });
        commands.addDebug("config-rewrite-force-all", 2, "")
                .summary("Like CONFIG REWRITE, but also writes the settings that have their default.")
                .runs(call -> rewrite(call, true));
    }

    private static CommandBuilder subcommand(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add("config|" + name, arity, syntax).admin().noScript().dataless();
    }

    private void get(Call call) {
        Map<String, Setting<?>> found = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String pattern : call.args().texts(2)) {
            config.find(pattern).ifPresent(setting -> found.putIfAbsent(pattern, setting));
            for (Setting<?> setting : config.settings()) {
                setting.names().stream()
                        .filter(name -> !setting.isHidden() && Glob.matchesName(pattern, name))
                        .forEach(name -> found.putIfAbsent(name, setting));
            }
        }
        call.reply().map(found.size());
        found.forEach((name, setting) -> call.reply().field(name).bulk(setting.text()));
    }

    private void set(Call call) {
        if (call.argCount() % 2 != 0) {
            throw ReplyError.syntax();
        }
        List<String> namesAndValues = call.args().texts(2);
        for (int i = 0; i < namesAndValues.size() && call.keyspace().isLoading(); i += 2) {
            if (config.find(namesAndValues.get(i))
                    .filter(Setting::isFixedWhileLoading)
                    .isPresent()) {
                throw ReplyError.coded("LOADING", "Redis is loading the dataset in memory");
            }
        }
        try {
            config.change(namesAndValues, guardedAccess.get().allows(call.client()));
        } catch (ConfigException e) {
            throw ReplyError.of(e.getMessage());
        }
        call.reply().ok();
    }

    private void rewrite(Call call, boolean withDefaults) {
        try {
            config.rewrite(withDefaults);
        } catch (ConfigException e) {
            log.warning("CONFIG REWRITE failed: " + e.getMessage());
            throw ReplyError.of(e.getMessage());
        }
        log.notice("CONFIG REWRITE executed with success.");
        call.reply().ok();
    }
}
