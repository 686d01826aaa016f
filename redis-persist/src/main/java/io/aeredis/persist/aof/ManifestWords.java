package io.aeredis.persist.aof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The quoting of words in a manifest. A line has one char for each byte; a word is those bytes read as UTF-8. */
final class ManifestWords {
    private static final String ESCAPED = "\n\r\t\007\b\"\\";
    private static final String ESCAPES = "nrtab\"\\";

    private static final Pattern WORD =
            Pattern.compile("\\G\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|'([^']*+)'|([^\\s\"']++))(?!\\S)");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|(.))");

    private ManifestWords() {}

    static String quote(String word) {
        if (word.matches("[!-~&&[^\"'\\\\]]+")) {
            return word;
        }
        StringBuilder quoted = new StringBuilder("\"");
        for (byte next : word.getBytes(UTF_8)) {
            int escape = ESCAPED.indexOf(next);
            if (escape >= 0) {
                quoted.append('\\').append(ESCAPES.charAt(escape));
            } else if (next < ' ' || next > '~') {
                quoted.append("\\x").append(HexFormat.of().toHexDigits(next));
            } else {
                quoted.append((char) next);
            }
        }
        return quoted.append('"').toString();
    }

    /** Returns no words if the quotes do not match. */
    static List<String> split(String line) {
        List<String> words = new ArrayList<>();
        int end = 0;
        for (Matcher word = WORD.matcher(line); word.find(); end = word.end()) {
            String bytes = word.group(1) != null
                    ? ESCAPE.matcher(word.group(1)).replaceAll(ManifestWords::unescape)
                    : Objects.requireNonNullElse(word.group(2), word.group(3));
            words.add(new String(bytes.getBytes(ISO_8859_1), UTF_8));
        }
        return line.substring(end).isBlank() ? words : List.of();
    }

    private static String unescape(MatchResult escape) {
        if (escape.group(1) != null) {
            return Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1))));
        }
        int known = ESCAPES.indexOf(escape.group(2));
        return Matcher.quoteReplacement(known < 0 ? escape.group(2) : ESCAPED.substring(known, known + 1));
    }
}
