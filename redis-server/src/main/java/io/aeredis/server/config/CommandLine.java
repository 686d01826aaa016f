package io.aeredis.server.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * The arguments of redis-server: an optional file, then options that override it. A lone "-", first or last, reads more
 * settings from standard input.
 */
public record CommandLine(Optional<Path> file, List<Directive> directives) {
    private static final String ORIGIN = "command line";
    private static final String SENTINEL = "sentinel";

    public static CommandLine parse(List<String> arguments, InputStream standardInput) throws IOException {
        return parse(arguments, standardInput, Optional.empty());
    }

    /** The file of defaults is read before all else. */
    public static CommandLine parse(List<String> arguments, InputStream standardInput, Optional<Path> defaults)
            throws IOException {
        Deque<String> rest = new ArrayDeque<>(afterMode(arguments));
        boolean readsInput = readsInput(arguments);
        if (readsInput && !"-".equals(rest.peekFirst())) {
            rest.removeLast();
        } else if (readsInput) {
            rest.removeFirst();
        }
        Optional<Path> file = Optional.empty();
        ConfigFile reader = new ConfigFile();
        defaults.ifPresent(reader::addFile);
        if (afterMode(arguments).size() < arguments.size()) {
            reader.add(new Directive(SENTINEL, List.of(), ORIGIN));
        }
        if (!rest.isEmpty() && !rest.getFirst().startsWith("-")) {
            file = Optional.of(Path.of(rest.removeFirst()).toAbsolutePath().normalize());
            reader.addFile(file.get());
            // Redis lets the first option after a file go without its dashes.
            if (!rest.isEmpty() && !rest.getFirst().startsWith("-")) {
                rest.addFirst("--" + rest.removeFirst());
            }
        }
        if (readsInput) {
            reader.addContent(standardInput.readAllBytes(), "standard input");
        }
        while (!rest.isEmpty()) {
            reader.add(takeOption(rest));
        }
        return new CommandLine(file, reader.directives());
    }

    public static boolean readsInput(List<String> arguments) {
        List<String> rest = afterMode(arguments);
        return !rest.isEmpty()
                && (rest.get(0).equals("-") || rest.get(rest.size() - 1).equals("-"));
    }

    /** Leaves out a {@code --sentinel} that stands first, where redis-sentinel puts it. */
    public static List<String> afterMode(List<String> arguments) {
        return arguments.subList(arguments.indexOf("--" + SENTINEL) == 0 ? 1 : 0, arguments.size());
    }

    static boolean asksForSentinel(Directive directive) {
        return directive.name().equals(SENTINEL) && directive.origin().equals(ORIGIN);
    }

    private static Directive takeOption(Deque<String> rest) {
        String option = rest.removeFirst();
        List<String> words = new ArrayList<>(
                option.startsWith("--") ? Directive.split(Utf8.toWire(option.substring(2)), ORIGIN) : List.of());
        if (words.isEmpty()) {
            throw new ConfigException(ORIGIN + ": '" + option + "' is not an option; write --name value");
        }
        String name = words.remove(0);
        boolean isSave = name.equalsIgnoreCase("save");
        boolean valueIsOptional = isSave || name.equalsIgnoreCase(SENTINEL);
        // The first value may itself start with two dashes, as a password might.
        while (!rest.isEmpty() && (!rest.getFirst().startsWith("--") || (words.isEmpty() && !valueIsOptional))) {
            words.add(Utf8.toWire(rest.removeFirst()));
        }
        return new Directive(name, words.isEmpty() && isSave ? List.of("") : words, ORIGIN);
    }
}
