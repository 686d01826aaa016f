package io.aeredis.cli.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.aeredis.ae.resp.QuotedWords;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads text input. A byte-order mark at the start is dropped, and UTF-16 is turned into UTF-8. */
public final class Lines {
    private InputStream input;
    private boolean started;

    public Lines(InputStream input) {
        this.input = input;
    }

    /** Returns the stream past its byte-order mark. Waits for more than one byte only if that could begin a mark. */
    public static InputStream unmarked(InputStream source) throws IOException {
        PushbackInputStream input = new PushbackInputStream(source, 3);
        byte[] start = input.readNBytes(1);
        input.unread(start);
        int first = start.length == 0 ? 0 : start[0] & 0xff;
        if (first != 0xef && first < 0xfe) {
            return input;
        }
        start = input.readNBytes(3);
        String mark = new String(start, ISO_8859_1);
        if (!mark.equals("\u00ef\u00bb\u00bf")) {
            input.unread(start);
        }
        if (mark.startsWith("\u00ff\u00fe") || mark.startsWith("\u00fe\u00ff")) {
            return new ByteArrayInputStream(new String(input.readAllBytes(), StandardCharsets.UTF_16).getBytes(UTF_8));
        }
        return input;
    }

    /** Returns the text of a file that the user has named. */
    public static String readFile(String name) {
        try (InputStream file = new FileInputStream(NativeText.path(name).toFile())) {
            return new String(unmarked(file).readAllBytes(), ISO_8859_1);
        } catch (IOException e) {
            // The JDK says "name (reason)".
            throw new Abort("Can't open file '" + name + "': " + Abort.reason(e).replaceFirst("^.* \\((.*)\\)$", "$1"));
        }
    }

    /** Splits a line into words; returns null if its quotes are wrong or it holds a zero byte. */
    public static List<String> words(String line) {
        Optional<List<byte[]>> split = QuotedWords.split(line.getBytes(ISO_8859_1));
        if (split.isEmpty() || line.indexOf(0) >= 0) {
            return null;
        }
        List<String> words = new ArrayList<>();
        for (byte[] word : split.get()) {
            words.add(new String(word, ISO_8859_1));
        }
        return words;
    }

    /** Returns the next line without its ending, or null at the end. */
    public String next() throws IOException {
        if (!started) {
            started = true;
            input = unmarked(input);
        }
        StringBuilder line = new StringBuilder();
        for (int b = input.read(); b != '\n'; b = input.read()) {
            if (b < 0) {
                return line.isEmpty() ? null : line.toString();
            }
            line.append((char) b);
        }
        boolean endsInReturn = !line.isEmpty() && line.charAt(line.length() - 1) == '\r';
        return line.substring(0, line.length() - (endsInReturn ? 1 : 0));
    }
}
