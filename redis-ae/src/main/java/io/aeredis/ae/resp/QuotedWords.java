package io.aeredis.ae.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * Splits a line into words, as inline requests, configuration files and the command line of redis-cli do. Double quotes
 * allow the escapes {@code \n \r \t \b \a \xHH}; single quotes allow only {@code \'}.
 */
public final class QuotedWords {
    private final byte[] line;
    private final int end;
    private final ByteArrayOutputStream word = new ByteArrayOutputStream();
    private int at;

    private QuotedWords(byte[] line, int from, int to) {
        this.line = line;
        this.at = from;
        int firstNul = from;
        while (firstNul < to && line[firstNul] != 0) {
            firstNul++;
        }
        this.end = firstNul;
    }

    /** Returns the words, or nothing if a quote is left open or is not followed by a space. */
    public static Optional<List<byte[]>> split(byte[] line, int from, int to) {
        return new QuotedWords(line, from, to).readWords();
    }

    public static Optional<List<byte[]>> split(byte[] line) {
        return split(line, 0, line.length);
    }

    /** Returns the double-quoted, printable spelling that {@link #split} reads back as these bytes. */
    public static String quote(byte[] bytes) {
        StringBuilder text = new StringBuilder("\"");
        for (byte b : bytes) {
            switch (b) {
                case '\\', '"' -> text.append('\\').append((char) b);
                case '\n' -> text.append("\\n");
                case '\r' -> text.append("\\r");
                case '\t' -> text.append("\\t");
                case '\b' -> text.append("\\b");
                case 7 -> text.append("\\a");
                default ->
                    text.append(
                            b >= ' ' && b <= '~'
                                    ? String.valueOf((char) b)
                                    : "\\x" + HexFormat.of().toHexDigits(b));
            }
        }
        return text.append('"').toString();
    }

    /** Quotes text that has one char for each byte. */
    public static String quote(String word) {
        return quote(word.getBytes(ISO_8859_1));
    }

    private Optional<List<byte[]>> readWords() {
        List<byte[]> words = new ArrayList<>();
        while (true) {
            while (at < end && isSpace(line[at])) {
                at++;
            }
            if (at == end) {
                return Optional.of(words);
            }
            word.reset();
            if (!readWord()) {
                return Optional.empty();
            }
            words.add(word.toByteArray());
        }
    }

    private boolean readWord() {
        while (at < end) {
            byte b = line[at++];
            if (b == '"' || b == '\'') {
                return readQuoted(b);
            }
            if (b == ' ' || b == '\t' || b == '\r' || b == '\n') {
                break;
            }
            word.write(b);
        }
        return true;
    }

    private boolean readQuoted(byte quote) {
        while (at < end) {
            byte b = line[at++];
            if (b == quote) {
                return at == end || isSpace(line[at]);
            }
            boolean escapes = b == '\\' && at < end && (quote == '"' || line[at] == '\'');
            word.write(escapes ? readEscape() : b);
        }
        return false;
    }

    private int readEscape() {
        byte b = line[at++];
        if (b == 'x' && at + 1 < end && HexFormat.isHexDigit(line[at]) && HexFormat.isHexDigit(line[at + 1])) {
            at += 2;
            return HexFormat.fromHexDigit(line[at - 2]) << 4 | HexFormat.fromHexDigit(line[at - 1]);
        }
        return switch (b) {
            case 'n' -> '\n';
            case 'r' -> '\r';
            case 't' -> '\t';
            case 'b' -> '\b';
            case 'a' -> 7;
            default -> b;
        };
    }

    private static boolean isSpace(byte b) {
        return b == ' ' || (b >= '\t' && b <= '\r');
    }
}
