package io.aeredis.cli.options;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Lines;
import io.aeredis.cli.io.NativeText;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A command line that has been read and checked. */
public final class Options {
    /** If several modes are given, the first of these wins. */
    private static final List<Option> MODES = List.of(
            Option.LATENCY_HISTORY,
            Option.LATENCY,
            Option.LATENCY_DISTRIBUTION,
            Option.REPLICA,
            Option.RDB,
            Option.FUNCTIONS_RDB,
            Option.PIPE,
            Option.BIG_KEYS,
            Option.MEMORY_KEYS,
            Option.MEMORY_SAMPLES,
            Option.HOT_KEYS,
            Option.STAT,
            Option.SCAN,
            Option.LRU_TEST,
            Option.INTRINSIC_LATENCY,
            Option.EVAL);

    private final Map<Option, String> values = new HashMap<>();
    private final List<String> words = new ArrayList<>();
    private final List<String> weights = new ArrayList<>();
    private Option style;

    public Options(List<String> arguments, Console console) {
        style = console.outputIsTerminal() ? Option.TYPED : Option.RAW;
        set(Option.SHOW_PUSHES, console.outputIsTerminal() ? "yes" : "no");
        Deque<String> rest = new ArrayDeque<>();
        for (String argument : arguments) {
            rest.add(argument);
        }
        while (!rest.isEmpty()) {
            String word = rest.removeFirst();
            // The words of --cluster may stand between options; any other command ends them.
            if (word.startsWith("-") && (words.isEmpty() || has(Option.CLUSTER))) {
                read(word, rest);
            } else {
                words.add(word);
            }
        }
        exclude(Option.FOLLOW, Option.SOCKET);
        exclude(Option.RESP2, Option.RESP3);
        if (has(Option.PASSWORD) && !has(Option.NO_AUTH_WARNING)) {
            console.error("Warning: Using a password with '-a' or '-u' option on the command line interface"
                    + " may not be safe.");
        }
        exclude(Option.FUNCTIONS_RDB, Option.RDB);
        exclude(Option.LAST_FROM_INPUT, Option.TAG_FROM_INPUT);
        values.putIfAbsent(Option.PASSWORD, NativeText.variable("REDISCLI_AUTH"));
        if ("1".equals(System.getenv("REDISCLI_CLUSTER_YES"))) {
            set(Option.YES, "");
        }
    }

    public boolean has(Option option) {
        return values.get(option) != null;
    }

    /** Returns the option's value or its default, which may be null. */
    public String text(Option option) {
        return has(option) ? values.get(option) : option.fallback();
    }

    public long number(Option option) {
        return Long.parseLong(text(option));
    }

    public double decimal(Option option) {
        return Double.parseDouble(text(option));
    }

    /** Returns the pause of -i in seconds, or the given one if there is none. */
    public double intervalOr(double seconds) {
        return has(Option.INTERVAL) && decimal(Option.INTERVAL) > 0 ? decimal(Option.INTERVAL) : seconds;
    }

    /** Returns the option that chose the output format. */
    public Option style() {
        return style;
    }

    /** Returns the option that chose a special mode, or null. */
    public Option mode() {
        for (Option mode : MODES) {
            if (has(mode)) {
                return mode;
            }
        }
        return null;
    }

    /** Returns the arguments that are no options. */
    public List<String> words() {
        return words;
    }

    public List<String> weights() {
        return weights;
    }

    /** Returns the words, unquoted and completed from standard input as the options ask. */
    public List<String> command(Console console) throws IOException {
        List<String> command = new ArrayList<>();
        for (String word : words) {
            String plain = has(Option.QUOTED_INPUT) ? unquote(word) : word;
            if (plain == null) {
                console.show("Invalid quoted string\n");
                throw Abort.silently();
            }
            command.add(plain);
        }
        if (has(Option.LAST_FROM_INPUT)) {
            command.add(new String(console.input().readAllBytes(), ISO_8859_1));
        } else if (has(Option.TAG_FROM_INPUT)) {
            int at = command.indexOf(text(Option.TAG_FROM_INPUT));
            if (at < 0) {
                throw new Abort("Using -X option but stdin tag not match.");
            }
            command.set(at, new String(console.input().readAllBytes(), ISO_8859_1));
        }
        return command;
    }

    /** Checks a value and stores it. */
    public void set(Option option, String value) {
        values.put(option, value);
        switch (option) {
            case PORT -> {
                if (!isBetween(value, 0, 65535)) {
                    throw new Abort("Invalid server port.");
                }
            }
            case DATABASE, PIPE_TIMEOUT, MEMORY_SAMPLES, REPLICAS, SLOTS, MIGRATE_TIMEOUT -> requireNumber(option, 0);
            case COUNT, MIGRATE_BATCH, LRU_TEST, INTRINSIC_LATENCY -> requireNumber(option, 1);
            case REPEAT -> require(option, isBetween(value, Long.MIN_VALUE, Long.MAX_VALUE), "a whole number");
            case INTERVAL, THRESHOLD ->
                require(option, value.matches("(\\d+\\.?\\d*|\\.\\d+)(e-?\\d)?"), "a number, such as 0.5");
            case SHOW_PUSHES -> {
                boolean yes = value.regionMatches(true, 0, "y", 0, 1);
                require(option, yes || value.regionMatches(true, 0, "n", 0, 1), "yes or no");
                values.put(option, yes ? value : null);
            }
            case QUOTED_PATTERN -> {
                if (unquote(value) == null) {
                    throw new Abort("Invalid quoted string specified for --quoted-pattern.");
                }
                set(Option.PATTERN, unquote(value));
            }
            case URI -> ServerUri.read(value, this);
            case RAW, TYPED, CSV, JSON, QUOTED_JSON -> style = option;
            default -> {}
        }
    }

    private void read(String word, Deque<String> rest) {
        Option option = word.equals("-h") && rest.isEmpty() ? Option.HELP : Option.spelled(word);
        if (option == null || (option.takesValue() && rest.isEmpty())) {
            throw new Abort("Unrecognized option or bad number of args for: '" + word + "'");
        }
        if (option == Option.WEIGHT) {
            while (!rest.isEmpty()
                    && rest.getFirst().contains("=")
                    && !rest.getFirst().startsWith("--")) {
                weights.add(rest.removeFirst());
            }
        } else {
            set(option, option.takesValue() ? rest.removeFirst() : "");
        }
    }

    private void exclude(Option one, Option other) {
        if (has(one) && has(other)) {
            throw new Abort("Options " + one.spelling() + " and " + other.spelling() + " are mutually exclusive.");
        }
    }

    private void requireNumber(Option option, int least) {
        require(
                option,
                isBetween(text(option), least, Integer.MAX_VALUE),
                "a number from " + least + " to " + Integer.MAX_VALUE);
    }

    private void require(Option option, boolean valid, String expected) {
        if (!valid) {
            throw new Abort("Option " + option.spelling() + " takes " + expected + ", not '" + text(option) + "'");
        }
    }

    private static boolean isBetween(String text, long least, long most) {
        try {
            long number = Long.parseLong(text);
            return number >= least && number <= most;
        } catch (NumberFormatException e) {
            return false;
        }
    }

    private static String unquote(String text) {
        List<String> parts = Lines.words(text);
        return parts != null && parts.size() == 1 ? parts.get(0) : null;
    }
}
