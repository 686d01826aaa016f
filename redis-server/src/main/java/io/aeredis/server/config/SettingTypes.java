package io.aeredis.server.config;

import java.math.BigInteger;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The usual types of settings, with Redis's error texts. */
public final class SettingTypes {
    private static final Pattern MEMORY = Pattern.compile("(\\d+)([kmg]?)(b?)", Pattern.CASE_INSENSITIVE);

    private SettingTypes() {}

    public static SettingType<Boolean> yesNo() {
        return SettingType.ofWord("yes or no", SettingTypes::parseYesNo, value -> value ? "yes" : "no");
    }

    public static SettingType<Long> integer(long min, long max) {
        return SettingType.ofWord(
                "integer" + range(min, max), word -> within(parseInteger(word, 10), min, max), String::valueOf);
    }

    public static SettingType<Long> octal(long max) {
        return SettingType.ofWord("octal number", word -> within(parseInteger(word, 8), 0, max), Long::toOctalString);
    }

    /** Returns the type of sizes such as 100, 5k (5000) and 2mb (2 times 1024 times 1024). */
    public static SettingType<Long> memory(long min, long max) {
        return SettingType.ofWord(
                "bytes" + range(min, max), word -> within(parseMemory(word), min, max), String::valueOf);
    }

    public static SettingType<String> text() {
        return SettingType.ofWord("text", Function.identity(), Function.identity());
    }

    public static SettingType<List<String>> words() {
        return SettingType.ofWords("words", List::copyOf, Directive::join);
    }

    /** Returns the type of file names. The empty one stands for no file. */
    public static SettingType<Path> path() {
        return SettingType.ofWord("path", SettingTypes::parsePath, path -> Utf8.toWire(path.toString()));
    }

    public static SettingType<String> oneOf(String... choices) {
        return choice(List.of(choices), Function.identity());
    }

    /** Returns the type of an enum's constants, spelled in lower case with dashes. */
    public static <E extends Enum<E>> SettingType<E> oneOf(Class<E> type) {
        return choice(
                List.of(type.getEnumConstants()),
                constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    public static long parseMemory(String word) {
        Matcher parts = MEMORY.matcher(word);
        if (parts.matches()) {
            int power =
                    parts.group(2).isEmpty() ? 0 : "kmg".indexOf(parts.group(2).toLowerCase(Locale.ROOT)) + 1;
            BigInteger unit =
                    BigInteger.valueOf(parts.group(3).isEmpty() ? 1000 : 1024).pow(power);
            BigInteger bytes = new BigInteger(parts.group(1)).multiply(unit);
            if (bytes.bitLength() < Long.SIZE) {
                return bytes.longValue();
            }
        }
        throw new ConfigException("argument must be a memory value");
    }

    private static <T> SettingType<T> choice(List<T> choices, Function<T, String> spelling) {
        StringJoiner listed = new StringJoiner(", ");
        choices.forEach(choice -> listed.add(spelling.apply(choice)));
        Function<String, T> parser = word -> {
            for (T choice : choices) {
                if (spelling.apply(choice).equalsIgnoreCase(word)) {
                    return choice;
                }
            }
            throw new ConfigException("argument(s) must be one of the following: " + listed);
        };
        return SettingType.ofWord(listed.toString(), parser, spelling);
    }

    private static boolean parseYesNo(String word) {
        if (!word.equalsIgnoreCase("yes") && !word.equalsIgnoreCase("no")) {
            throw new ConfigException("argument must be 'yes' or 'no'");
        }
        return word.equalsIgnoreCase("yes");
    }

    private static long parseInteger(String word, int radix) {
        try {
            return Long.parseLong(word, radix);
        } catch (NumberFormatException e) {
            throw new ConfigException(
                    "argument couldn't be parsed " + (radix == 8 ? "as an octal number" : "into an integer"), e);
        }
    }

    private static Path parsePath(String word) {
        String name = Utf8.fromWire(word);
        if (!Utf8.toWire(name).equals(word)) {
            throw new ConfigException("a file name must be in UTF-8");
        }
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            boolean isAscii = name.equals(word);
            throw new ConfigException(e.getReason() + (isAscii ? "" : "; is the locale a UTF-8 one?"), e);
        }
    }

    private static long within(long value, long min, long max) {
        if (value < min || value > max) {
            throw new ConfigException("argument must be between " + min + " and " + max + " inclusive");
        }
        return value;
    }

    private static String range(long min, long max) {
        if (max < Integer.MAX_VALUE) {
            return ", " + min + " to " + max;
        }
        return min > Integer.MIN_VALUE ? ", " + min + " or more" : "";
    }
}
