package io.aeredis.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.QuotedWords;
import java.util.List;
import java.util.Locale;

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

    /** Tells whether both come from files, or both from elsewhere. */
    boolean hasSourceOf(Directive other) {
        return origin.contains(", line ") == other.origin.contains(", line ");
    }

    /** Leaves the value out, since it may be a secret. */
    ConfigException failure(String cause) {
        return new ConfigException(origin + ": '" + Utf8.fromWire(name) + "': " + cause);
    }
}
