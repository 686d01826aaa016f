package io.aeredis.server.feature.observe;

import io.aeredis.server.command.Command;
import io.aeredis.server.command.KeySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Derives a command's arguments from its {@link Syntax} and key specifications. A value's name tells its type. */
final class ArgumentDocs {
    private static final Pattern KEY_NAME = Pattern.compile("(new|dest)?key\\d?|source|destination");
    private static final Pattern INTEGER_NAME = Pattern.compile(
            "num.*|count|(milli|micro)?seconds|offset|index\\d?|(destination-)?db|port|ttl|cursor|bits?|rank|len(gth)?"
                    + "|limit|frequency|protover|client-id|min-idle-time|decrement|version|columns|rows");
    private static final Pattern DOUBLE_NAME = Pattern.compile("score|weight|longitude|latitude|radius|width|height");
    private static final Map<String, String> SYMBOL_NAMES =
            Map.of("*", "auto-id", "$", "new-id", "=", "equal", "~", "approximately", "", "empty-string");

    private final Command command;
    private int keysSeen;

    private ArgumentDocs(Command command) {
        this.command = command;
    }

    /** Throws an {@link IllegalArgumentException} if the syntax is malformed. */
    static List<ArgumentDoc> of(Command command) {
        ArgumentDocs docs = new ArgumentDocs(command);
        List<ArgumentDoc> arguments =
                command.subcommands().isEmpty() ? docs.sequence(Syntax.parse(command.syntax())) : List.of();
        docs.linkKeys(arguments);
        return arguments;
    }

    private List<ArgumentDoc> sequence(List<Syntax.Part> parts) {
        List<ArgumentDoc> arguments = new ArrayList<>();
        for (Syntax.Part part : parts) {
            ArgumentDoc argument = part instanceof Syntax.Word word ? word(word) : group((Syntax.Group) part);
            ArgumentDoc previous = arguments.isEmpty() ? null : arguments.get(arguments.size() - 1);
            if (previous != null && introduces(previous, argument)) {
                argument.token = previous.token;
                argument.name = argument.inner.isEmpty() ? argument.name : previous.name;
                arguments.remove(previous);
            }
            arguments.add(argument);
        }
        return arguments;
    }

    private static boolean introduces(ArgumentDoc previous, ArgumentDoc next) {
        return previous.type.equals(ArgumentDoc.LITERAL) && !previous.optional && !next.optional && next.token == null;
    }

    private ArgumentDoc word(Syntax.Word word) {
        if (!word.isLiteral()) {
            return new ArgumentDoc(word.text(), typeOf(word.text()), List.of());
        }
        String token = word.text().replace("\"", "");
        ArgumentDoc literal = new ArgumentDoc(
                SYMBOL_NAMES.getOrDefault(token, token.toLowerCase(Locale.ROOT)), ArgumentDoc.LITERAL, List.of());
        literal.token = token;
        return literal;
    }

    private ArgumentDoc group(Syntax.Group group) {
        ArgumentDoc argument = joined(
                group.choices().stream()
                        .map(choice -> joined(sequence(choice), ArgumentDoc.BLOCK))
                        .toList(),
                ArgumentDoc.CHOICE);
        argument.optional |= group.optional();
        argument.multiple |= group.repeats();
        argument.repeatsToken |= group.repeats() && argument.token != null;
        return argument;
    }

    private static ArgumentDoc joined(List<ArgumentDoc> arguments, String type) {
        if (arguments.size() == 1) {
            return arguments.get(0);
        }
        String name = arguments.stream()
                .map(argument -> argument.token == null || argument.type.equals(ArgumentDoc.LITERAL)
                        ? argument.name
                        : argument.token.toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(type.equals(ArgumentDoc.CHOICE) ? "-or-" : "-"));
        return new ArgumentDoc(name, type, arguments);
    }

    private String typeOf(String name) {
        if (!command.keySpecs().isEmpty() && KEY_NAME.matcher(name).matches()) {
            return ArgumentDoc.KEY;
        }
        if (name.startsWith("unix-")) {
            return "unix-time";
        }
        if (INTEGER_NAME.matcher(name).matches()) {
            return "integer";
        }
        if (DOUBLE_NAME.matcher(name).matches()) {
            return "double";
        }
        return name.equals("pattern") ? name : "string";
    }

    /** Keys take the specifications in turn. One after a keyword takes that keyword's, or else the last. */
    private void linkKeys(List<ArgumentDoc> arguments) {
        List<KeySpec> specs = command.keySpecs();
        for (ArgumentDoc argument : arguments) {
            if (argument.type.equals(ArgumentDoc.KEY)) {
                argument.keySpecIndex = argument.token == null
                        ? Math.min(keysSeen++, specs.size() - 1)
                        : IntStream.range(0, specs.size())
                                .filter(index -> specs.get(index).start() instanceof KeySpec.AfterKeyword after
                                        && after.keyword().equalsIgnoreCase(argument.token))
                                .findFirst()
                                .orElse(specs.size() - 1);
            }
            linkKeys(argument.inner);
        }
    }
}
