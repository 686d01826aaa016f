package io.aeredis.server.feature.sentinel;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Secrets;
import io.aeredis.server.config.Config;
import io.aeredis.server.feature.sentinel.machine.Group;
import io.aeredis.server.feature.sentinel.machine.Option;
import io.aeredis.server.feature.sentinel.machine.Sentinel;
import io.aeredis.server.log.LogLevel;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The commands that read and change options. Each changes all that it names, or nothing. */
final class OptionCommands {
    private static final String LOG_LEVEL = "loglevel";
    private static final String RENAME = "rename-command";

    private final Sentinel sentinel;
    private final Scripts scripts;
    private final Config config;

    OptionCommands(Sentinel sentinel, Scripts scripts, Config config) {
        this.sentinel = sentinel;
        this.scripts = scripts;
        this.config = config;
    }

    void declare(FeatureContext context) {
        Subcommands.add(context, "set", -5, "master-name option value [option value ...]")
                .secrets(Secrets.after("AUTH-PASS", 1, 3))
                .summary("Changes options of a master.")
                .runs(this::setForMaster);
        Subcommands.add(
                        context,
                        "config",
                        -4,
                        "<SET parameter value [parameter value ...] | GET parameter [parameter ...]>")
                .secrets(Secrets.after("SENTINEL-PASS", 1, 3))
                .summary("Reads or changes options of this Sentinel.")
                .runs(this::config);
        Subcommands.add(context, "debug", -2, "[parameter value [parameter value ...]]")
                .summary("Lists or changes the periods and timeouts of the protocol.")
                .runs(this::debug);
    }

    private void setForMaster(Call call) {
        Group group = Subcommands.group(sentinel, call);
        List<Runnable> changes = new ArrayList<>();
        List<String> rest = call.args().texts(3);
        while (!rest.isEmpty()) {
            int length = rest.get(0).equalsIgnoreCase(RENAME) ? 3 : 2;
            if (rest.size() < length) {
                throw unknown("SET", rest.get(0));
            }
            changes.add(length == 3 ? renaming(group, rest.subList(0, 3)) : change(group, rest.get(0), rest.get(1)));
            rest = rest.subList(length, rest.size());
        }
        changes.forEach(Runnable::run);
        Subcommands.saveAndReply(sentinel, call);
    }

    private static Runnable renaming(Group group, List<String> words) {
        if (words.contains("")) {
            throw invalid("SET", words.get(0), "");
        }
        return () -> {
            group.renameCommand(words.get(1), words.get(2));
            group.announce("+set", String.join(" ", words));
        };
    }

    private Runnable change(Group group, String key, String value) {
        Option option = check(Option.Scope.MASTER, "SET", key, value);
        if (option.kind() == Option.Kind.SCRIPT) {
            if (sentinel.options().isOn(Option.DENY_SCRIPTS_RECONFIG)) {
                throw ReplyError.of("Reconfiguration of scripts path is denied for security reasons. Check the "
                        + "deny-scripts-reconfig configuration directive in your Sentinel configuration");
            }
            if (!value.isEmpty() && !scripts.isRunnable(value)) {
                throw ReplyError.of(SentinelFile.unrunnable(option));
            }
        }
        return () -> {
            group.options().set(option, value);
            if (option.kind() == Option.Kind.CREDENTIAL) {
                group.reconnectServers();
            }
            group.announce("+set", key + " " + (option == Option.AUTH_PASS ? "******" : value));
        };
    }

    private void config(Call call) {
        if (call.arg(2).is("GET")) {
            getGlobal(call);
        } else if (call.arg(2).is("SET") && call.argCount() > 4) {
            setGlobal(call);
        } else {
            throw ReplyError.of("Only SENTINEL CONFIG GET <param> [<param> <param> ...]/ SET <param> <value> "
                    + "[<param> <value> ...] are supported.");
        }
    }

    private Map<String, String> globalValues() {
        Map<String, String> values = new LinkedHashMap<>();
        Option.of(Option.Scope.GLOBAL).stream()
                .filter(option -> option != Option.DENY_SCRIPTS_RECONFIG)
                .forEach(option -> values.put(option.key(), sentinel.options().text(option)));
        values.put(LOG_LEVEL, config.find(LOG_LEVEL).orElseThrow().text());
        return values;
    }

    private void getGlobal(Call call) {
        Map<String, String> found = new LinkedHashMap<>();
        for (String pattern : call.args().texts(3)) {
            globalValues().forEach((key, value) -> {
                if (Glob.matchesName(pattern, key)) {
                    found.put(key, value);
                }
            });
        }
        Subcommands.replyFields(call.reply(), found);
    }

    private void setGlobal(Call call) {
        Map<String, Runnable> changes = new LinkedHashMap<>();
        List<String> words = call.args().texts(3);
        for (int i = 0; i < words.size(); i += 2) {
            String typed = words.get(i);
            String key = typed.toLowerCase(Locale.ROOT);
            if (!globalValues().containsKey(key) || changes.containsKey(key)) {
                throw ReplyError.of((changes.containsKey(key) ? "Duplicate" : "Invalid") + " argument '" + typed
                        + "' to SENTINEL CONFIG SET");
            }
            if (i + 1 == words.size()) {
                throw ReplyError.of("Missing argument '" + typed + "' value");
            }
            String value = words.get(i + 1);
            changes.put(
                    key,
                    globalChange(key, value)
                            .orElseThrow(() -> ReplyError.of(
                                    "Invalid value '" + value + "' to SENTINEL CONFIG SET '" + typed + "'")));
        }
        changes.values().forEach(Runnable::run);
        Subcommands.saveAndReply(sentinel, call);
    }

    /** Returns nothing for a value that is not valid. */
    private Optional<Runnable> globalChange(String key, String value) {
        if (key.equals(LOG_LEVEL)) {
            return Arrays.stream(LogLevel.values())
                    .filter(level -> level.name().equalsIgnoreCase(value))
                    .findAny()
                    .map(level -> () -> config.change(List.of(LOG_LEVEL, value), false));
        }
        return Option.find(Option.Scope.GLOBAL, key)
                .filter(option -> option.accepts(value))
                .map(option -> () -> {
                    sentinel.options().set(option, value);
                    if (option.kind() == Option.Kind.CREDENTIAL) {
                        sentinel.reconnectPeers();
                    }
                });
    }

    private void debug(Call call) {
        List<String> words = call.args().texts(2);
        if (words.isEmpty()) {
            Map<String, String> values = new LinkedHashMap<>();
            Option.of(Option.Scope.DEBUG)
                    .forEach(option -> values.put(
                            option.key().toUpperCase(Locale.ROOT),
                            sentinel.options().text(option)));
            Subcommands.replyFields(call.reply(), values);
            return;
        }
        Map<Option, String> changes = new EnumMap<>(Option.class);
        for (int i = 0; i < words.size(); i += 2) {
            if (i + 1 == words.size()) {
                throw unknown("DEBUG", words.get(i));
            }
            changes.put(check(Option.Scope.DEBUG, "DEBUG", words.get(i), words.get(i + 1)), words.get(i + 1));
        }
        changes.forEach(sentinel.options()::set);
        call.reply().ok();
    }

    private static Option check(Option.Scope scope, String subcommand, String key, String value) {
        Option option = Option.find(scope, key).orElseThrow(() -> unknown(subcommand, key));
        if (!option.accepts(value)) {
            throw invalid(subcommand, key, value);
        }
        return option;
    }

    private static ReplyError unknown(String subcommand, String key) {
        return ReplyError.of("Unknown option or number of arguments for SENTINEL " + subcommand + " '" + key + "'");
    }

    private static ReplyError invalid(String subcommand, String key, String value) {
        return ReplyError.of("Invalid argument '" + value + "' for SENTINEL " + subcommand + " '" + key + "'");
    }
}
