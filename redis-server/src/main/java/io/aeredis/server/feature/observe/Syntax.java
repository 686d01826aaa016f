package io.aeredis.server.feature.observe;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads the syntax of a declaration. Words without a small letter are literal, {@code [ ]} is optional, {@code < >}
 * only groups, {@code |} parts the choices inside either, and {@code ...} at a group's end repeats it.
 */
final class Syntax {
    sealed interface Part {}

    record Word(String text) implements Part {
        boolean isLiteral() {
            return text.chars().noneMatch(Character::isLowerCase);
        }
    }

    record Group(List<List<Part>> choices, boolean optional, boolean repeats) implements Part {}

    private static final Pattern SYMBOL = Pattern.compile("[\\[\\]<>|]|[^\\[\\]<>|\\s]+");
    private static final Set<String> SEQUENCE_ENDS = Set.of("]", ">", "|", "...");

    private final String text;
    private final Deque<String> symbols = new ArrayDeque<>();

    private Syntax(String text) {
        this.text = text;
        SYMBOL.matcher(text).results().forEach(match -> symbols.add(match.group()));
    }

    /** Throws an {@link IllegalArgumentException} if the text is malformed. */
    static List<Part> parse(String text) {
        Syntax syntax = new Syntax(text);
        List<Part> parts = syntax.sequence();
        syntax.require(syntax.symbols.isEmpty());
        return parts;
    }

    private List<Part> sequence() {
        List<Part> parts = new ArrayList<>();
        while (!symbols.isEmpty() && !SEQUENCE_ENDS.contains(symbols.peek())) {
            String symbol = symbols.remove();
            if (symbol.equals("[") || symbol.equals("<")) {
                append(parts, group(symbol.equals("[")));
            } else {
                parts.add(new Word(symbol));
            }
        }
        return parts;
    }

    private Group group(boolean optional) {
        List<List<Part>> choices = new ArrayList<>();
        do {
            choices.add(sequence());
        } while (accept("|"));
        boolean repeats = accept("...");
        require(accept(optional ? "]" : ">") && choices.stream().noneMatch(List::isEmpty));
        return new Group(choices, optional, repeats);
    }

    /** Takes {@code a b [a b ...]} as one part that comes at least once. */
    private static void append(List<Part> parts, Group group) {
        List<Part> before =
                parts.subList(Math.max(parts.size() - group.choices().get(0).size(), 0), parts.size());
        if (group.repeats() && group.choices().equals(List.of(before))) {
            before.clear();
            parts.add(new Group(group.choices(), false, true));
        } else {
            parts.add(group);
        }
    }

    private boolean accept(String symbol) {
        return symbol.equals(symbols.peek()) && symbols.poll() != null;
    }

    private void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new IllegalArgumentException("Malformed syntax: " + text);
        }
    }
}
