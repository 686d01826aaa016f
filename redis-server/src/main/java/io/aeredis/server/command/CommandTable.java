package io.aeredis.server.command;

import io.aeredis.ds.bytes.Slice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** All commands of one server. */
public final class CommandTable {
    private static final int MAX_QUOTED_LENGTH = 128;

    private final NameTable topLevel = new NameTable();

    /** The commands by the names under which clients call them, which {@link #rename} changes. */
    private final NameTable callable = new NameTable();
    /** Subcommands whose container another feature has yet to declare. */
    private final List<Command> orphans = new ArrayList<>();

    public CommandGroup group(String name, AclCategory... categories) {
        return new CommandGroup(this, name, categories);
    }

    /** Returns the commands that can be called, in alphabetical order and without subcommands. */
    public List<Command> topLevel() {
        return callable.all();
    }

    /** Returns the commands in alphabetical order, each followed by its subcommands. */
    public List<Command> all() {
        List<Command> all = new ArrayList<>();
        for (Command command : topLevel.all()) {
            all.add(command);
            all.addAll(command.subcommands());
        }
        return all;
    }

    /** Like {@link #all}, without the subcommands that count as their container, as those of DEBUG do. */
    public List<Command> counted() {
        Set<CommandStats> seen = new HashSet<>();
        return all().stream().filter(command -> seen.add(command.stats())).toList();
    }

    /** Finds a command by its declared name, such as {@code get} or {@code client|id}. */
    public Optional<Command> find(String name) {
        int bar = name.indexOf('|');
        Optional<Command> command =
                Optional.ofNullable(topLevel.find(Slice.of(bar < 0 ? name : name.substring(0, bar))));
        return bar < 0
                ? command
                : command.map(container -> container.subcommands.find(Slice.of(name.substring(bar + 1))));
    }

    /** Returns the command or subcommand that a request names, or null. */
    public Command find(Arguments request) {
        return descend(callable.find(request.get(0)), request);
    }

    /**
     * Like {@link #find(Arguments)}, for propagated commands: those that the server spelled have their declared name.
     */
    public Command findPropagated(Arguments request) {
        Command command = find(request);
        return command != null ? command : descend(topLevel.find(request.get(0)), request);
    }

    private static Command descend(Command command, Arguments request) {
        boolean nested = command != null && !command.subcommands.isEmpty() && request.count() > 1;
        if (!nested) {
            return command;
        }
        Command subcommand = command.subcommands.find(request.get(1));
        return subcommand == null && command.is(CommandFlag.ANY_SUBCOMMAND) ? command : subcommand;
    }

    /** Returns the {@linkplain CommandBuilder#member member} argument of a command, or 0. */
    public int memberIndex(Slice name) {
        Command command = callable.find(name);
        return command == null ? 0 : command.memberIndex;
    }

    /** Returns the distance between a command's keys if they reach from its first argument to the end, or 0. */
    public int keyStep(Slice name) {
        Command command = callable.find(name);
        return command == null ? 0 : command.keyStep;
    }

    /** Returns the error for a request that names no command. */
    public ReplyError unknown(Arguments request) {
        Command container = callable.find(request.get(0));
        if (container != null) {
            return ReplyError.of("unknown subcommand " + quoted(request.get(1), MAX_QUOTED_LENGTH) + ". Try "
                    + container.typedName() + " HELP.");
        }
        StringBuilder rest = new StringBuilder();
        for (int i = 1; i < request.count() && rest.length() < MAX_QUOTED_LENGTH; i++) {
            rest.append(quoted(request.get(i), MAX_QUOTED_LENGTH - rest.length()))
                    .append(' ');
        }
        return ReplyError.of(
                "unknown command " + quoted(request.get(0), MAX_QUOTED_LENGTH) + ", with args beginning with: " + rest);
    }

    /** Has requests call a command by another name, or by none if that is empty. It keeps its declared name. */
    public void rename(String name, String newName) {
        Command command = callable.remove(name);
        if (command == null) {
            throw new IllegalArgumentException("No such command in rename-command");
        }
        if (callable.find(Slice.of(newName)) != null) {
            throw new IllegalArgumentException("Target command name already exists");
        }
        if (!newName.isEmpty()) {
            callable.add(newName, command);
        }
    }

    /** Takes a command or subcommand away, whatever it is called now. */
    public void remove(Command command) {
        topLevel.remove(command);
        callable.remove(command);
        topLevel.all().forEach(container -> container.subcommands.remove(command));
    }

    /** Fails if a subcommand has no container. Called once all are declared. */
    public void rejectOrphans() {
        if (!orphans.isEmpty()) {
            throw new IllegalArgumentException(
                    "No command contains '" + orphans.get(0).name() + "'");
        }
    }

    void add(Command command) {
        if (command.name().indexOf('|') >= 0) {
            if (!attach(command)) {
                orphans.add(command);
            }
        } else {
            topLevel.add(command.name(), command);
            callable.add(command.name(), command);
            orphans.removeIf(this::attach);
        }
    }

    private boolean attach(Command subcommand) {
        int bar = subcommand.name().indexOf('|');
        Command container = topLevel.find(Slice.of(subcommand.name().substring(0, bar)));
        if (container != null) {
            container.subcommands.add(subcommand.name().substring(bar + 1), subcommand);
            subcommand.stats = container.is(CommandFlag.ANY_SUBCOMMAND) ? container.stats : subcommand.stats;
        }
        return container != null;
    }

    private static String quoted(Slice word, int maxLength) {
        return "'" + Arguments.printable(word.sub(0, Math.min(word.length(), maxLength))) + "'";
    }
}
