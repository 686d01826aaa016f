package io.aeredis.server.feature.observe;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.KeySpec;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.spi.Modules;
import io.aeredis.server.spi.Services;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** COMMAND and its subcommands, all derived from the declarations. */
final class CommandCommands {
    private static final String UNORDERED = "nondeterministic_output_order";

    private final CommandTable table;
    private final Services services;

    CommandCommands(CommandTable table, Services services) {
        this.services = services;
        this.table = table;
    }

    void declare(CommandGroup commands) {
        commands.add("command", -1, "")
                .dataless()
                .tips(UNORDERED)
                .summary("Describes all commands.")
                .runs(this::info);
        commands.addHelp("command");
        commands.add("command|info", -2, "[command-name [command-name ...]]")
                .dataless()
                .tips(UNORDERED)
                .summary("Returns the arity, flags and key positions of commands.")
                .runs(this::info);
        commands.add("command|docs", -2, "[command-name [command-name ...]]")
                .dataless()
                .tips(UNORDERED)
                .summary("Returns the summary, group and arguments of commands.")
                .runs(this::docs);
        commands.add("command|count", 2, "")
                .dataless()
                .summary("Returns the number of commands.")
                .runs(call -> call.reply().integer(table.topLevel().size()));
        commands.add("command|list", -2, "[FILTERBY <MODULE module-name | ACLCAT category | PATTERN pattern>]")
                .dataless()
                .tips(UNORDERED)
                .summary("Returns the names of commands.")
                .runs(this::list);
        commands.add("command|getkeys", -3, "command [arg [arg ...]]")
                .dataless()
                .summary("Picks the keys out of a request.")
                .runs(call -> keys(call, false));
        commands.add("command|getkeysandflags", -3, "command [arg [arg ...]]")
                .dataless()
                .summary("Picks the keys out of a request, with what it does to each.")
                .runs(call -> keys(call, true));
    }

    private List<Optional<Command>> named(Call call) {
        return call.argCount() <= 2
                ? table.topLevel().stream().map(Optional::of).toList()
                : call.args().texts(2).stream().map(table::find).toList();
    }

    private void info(Call call) {
        List<Optional<Command>> commands = named(call);
        call.reply().array(commands.size());
        commands.forEach(found ->
                found.ifPresentOrElse(command -> CommandReplies.info(call.reply(), command), call.reply()::nil));
    }

    private void docs(Call call) {
        CommandReplies.docs(
                call.reply(), named(call).stream().flatMap(Optional::stream).toList());
    }

    private void list(Call call) {
        Options options = call.options(2);
        Predicate<Command> filter =
                options.remaining() == 3 && options.accept("FILTERBY") ? readFilter(options) : command -> true;
        options.expectEnd();
        call.reply()
                .bulks(table.all().stream()
                        .filter(filter)
                        .map(command -> Slice.of(command.name()))
                        .toList());
    }

    private Predicate<Command> readFilter(Options options) {
        Slice kind = options.next();
        Slice wanted = options.next();
        if (kind.is("PATTERN")) {
            return command -> Glob.matchesName(wanted.toString(), command.name());
        }
        if (kind.is("ACLCAT")) {
            return command -> command.categories().stream().anyMatch(category -> wanted.is(category.name()));
        }
        if (kind.is("MODULE")) {
            return command -> services.get(Modules.class).hasDeclared(wanted.toString(), command);
        }
        throw ReplyError.syntax();
    }

    private void keys(Call call, boolean withFlags) {
        Arguments request = Arguments.of(call.args().copies(2, call.argCount()));
        Command command = table.find(request);
        if (command == null) {
            throw ReplyError.of("Invalid command specified");
        }
        List<KeySpec> specs = command.keySpecs().stream()
                .filter(spec -> !spec.flags().contains(KeyFlag.NOT_KEY))
                .toList();
        if (specs.isEmpty()) {
            throw ReplyError.of("The command has no key arguments");
        }
        if (!command.takes(request.count())) {
            throw ReplyError.of("Invalid number of arguments specified for command");
        }
        List<Map.Entry<Slice, KeySpec>> keys = new ArrayList<>();
        boolean wellFormed = specs.stream()
                .allMatch(spec -> spec.findKeys(request, at -> keys.add(Map.entry(request.get(at), spec))));
        if (!wellFormed || (keys.isEmpty() && !command.is(CommandFlag.NO_MANDATORY_KEYS))) {
            throw ReplyError.of("Invalid arguments specified for command");
        }
        call.reply().array(keys.size());
        for (Map.Entry<Slice, KeySpec> key : keys) {
            if (withFlags) {
                call.reply().array(2);
                call.reply().bulk(key.getKey());
                CommandReplies.keyFlags(call.reply(), key.getValue().flagsFor(request));
            } else {
                call.reply().bulk(key.getKey());
            }
        }
    }
}
