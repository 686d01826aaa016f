package io.aeredis.server.feature.acl;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which commands a selector allows: all or none, then exceptions, of which the last that applies decides. The rules are
 * kept as they were given and judged when a command is first used, so they also cover commands that are declared later.
 */
final class CommandRules {
    /** The subject is {@code @category}, {@code command}, {@code command|subcommand} or {@code command|first-arg}. */
    private record Rule(boolean allows, String subject) {
        @Override
        public String toString() {
            return (allows ? "+" : "-") + subject;
        }
    }

    private record Verdict(boolean allowed, List<Slice> firstArguments) {}

    private final CommandTable table;
    private final List<Rule> rules = new ArrayList<>();
    private final Map<Command, Verdict> verdicts = new WeakHashMap<>();
    private boolean startsWithAll;

    CommandRules(CommandTable table) {
        this.table = table;
    }

    CommandRules(CommandRules original) {
        this(original.table);
        rules.addAll(original.rules);
        startsWithAll = original.startsWithAll;
    }

    static Optional<AclCategory> category(String name) {
        return Arrays.stream(AclCategory.values())
                .filter(category -> category.label().equals(Words.lower(name)))
                .findAny();
    }

    /** Returns the name under which Redis knows a command: what looks like a subcommand of DEBUG is none there. */
    static String nameOf(Command command, CommandTable table) {
        Command container = containerOf(command, table);
        return container.is(CommandFlag.ANY_SUBCOMMAND) ? container.name() : command.name();
    }

    private static Command containerOf(Command command, CommandTable table) {
        int bar = command.name().indexOf('|');
        return bar < 0 ? command : table.find(command.name().substring(0, bar)).orElse(command);
    }

    /** Applies a rule, given without its sign and in lower case. */
    void apply(boolean allows, String subject) throws RuleException {
        verdicts.clear();
        if (subject.equals("@all")) {
            startsWithAll = allows;
            rules.clear();
            return;
        }
        boolean known = subject.startsWith("@")
                ? category(subject.substring(1)).isPresent()
                : table.find(subject).isPresent() || (allows && isFirstArgument(subject));
        if (!known) {
            throw RuleException.unknownName();
        }
        rules.removeIf(rule -> rule.subject().equals(subject) || rule.subject().startsWith(subject + "|"));
        rules.add(new Rule(allows, subject));
    }

    private boolean isFirstArgument(String subject) throws RuleException {
        int bar = subject.lastIndexOf('|');
        Command command = bar < 0 ? null : table.find(subject.substring(0, bar)).orElse(null);
        if (command == null) {
            return false;
        }
        if (command.name().contains("|")) {
            throw new RuleException("Allowing first-arg of a subcommand is not supported");
        }
        if (Words.checked(subject.substring(bar + 1)).isEmpty()) {
            throw RuleException.syntax();
        }
        return command.subcommands().isEmpty() || command.is(CommandFlag.ANY_SUBCOMMAND);
    }

    boolean allowsAll() {
        return startsWithAll && rules.isEmpty();
    }

    boolean allows(Command command, Arguments request) {
        if (allowsAll() || command.is(CommandFlag.NO_AUTH)) {
            return true;
        }
        Verdict verdict = verdicts.get(command);
        if (verdict == null) {
            verdict = judge(command);
            verdicts.put(command, verdict);
        }
        return verdict.allowed()
                || (request.count() > 1
                        && !verdict.firstArguments().isEmpty()
                        && verdict.firstArguments()
                                .contains(Slice.of(Words.lower(request.get(1).toString()))));
    }

    private Verdict judge(Command command) {
        Set<String> subjects = new HashSet<>();
        for (Command covered : List.of(command, containerOf(command, table))) {
            subjects.add(covered.name());
            covered.categories().forEach(category -> subjects.add("@" + category.label()));
        }
        String prefix = command.name() + "|";
        boolean allowed = startsWithAll;
        List<Slice> firstArguments = new ArrayList<>();
        for (Rule rule : rules) {
            if (subjects.contains(rule.subject())) {
                allowed = rule.allows();
                firstArguments.clear();
            } else if (rule.allows() && rule.subject().startsWith(prefix)) {
                firstArguments.add(Slice.of(rule.subject().substring(prefix.length())));
            }
        }
        return new Verdict(allowed, firstArguments);
    }

    String describe() {
        return Stream.concat(Stream.of(new Rule(startsWithAll, "@all")), rules.stream())
                .map(Rule::toString)
                .collect(Collectors.joining(" "));
    }
}
