package io.aeredis.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.QuotedWords;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** One setting as written in a file or on the command line. The origin says where, for error messages. */
public record Directive(String name, List<String> words, String origin) {
    public Directive {
        name = name.toLowerCase(Locale.ROOT);
        words = List.copyOf(words);
    }

    /** Splits wire text into words, honouring quotes. */
    public static List<String> split(String text, String origin) {
        return QuotedWords.split(text.getBytes(ISO_8859_1))
                .orElseThrow(() -> new ConfigException(origin + ": Unbalanced quotes in configuration line"))
                .stream()
                .map(word -> new String(word, ISO_8859_1))
                .toList();
    }

    /** Returns the text that {@link #split} reads back as these words. It is one line, whatever they hold. */
    public static String join(List<String> words) {
        return words.stream()
                .map(word -> !word.isEmpty() && word.chars().allMatch(c -> c > ' ' && c <= '~' && c != '"' && c != '\'')
                        ? word
                        : QuotedWords.quote(word))
                .collect(Collectors.joining(" "));
    }

    String line() {
        return words.isEmpty() ? name : name + " " + join(words);
    }

    /** Like {@link #failure}, for a value that is known to be no secret. */
    ConfigException failureWithValue(String cause) {
        String value = words.stream().map(word -> " " + QuotedWords.quote(word)).collect(Collectors.joining());
        return new ConfigException(origin + ": '" + name + value + "': " + cause);
    }

    /** Leaves the value out, since it may be a secret. */
    public ConfigException failure(String cause) {
        return new ConfigException(origin + ": '" + Utf8.fromWire(name) + "': " + cause);
    }
}
