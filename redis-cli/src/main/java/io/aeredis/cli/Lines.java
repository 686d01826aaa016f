package io.aeredis.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;

/** Reads lines of input, as bytes. A byte-order mark at the start is dropped, and UTF-16 is turned into UTF-8. */
final class Lines {
    private static final String UTF_8_MARK = "\u00ef\u00bb\u00bf";

    private final InputStream input;
    private Iterator<String> decoded;
    private boolean started;

    Lines(InputStream input) {
        this.input = input;
    }

    /** Returns null at the end. */
    String next() throws IOException {
        if (decoded != null) {
            return decoded.hasNext() ? decoded.next() : null;
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int b;
        while ((b = input.read()) >= 0) {
            bytes.write(b);
            if (b == '\n') {
                break;
            }
        }
        String line = bytes.toString(ISO_8859_1);
        boolean first = !started;
        started = true;
        if (first && (line.startsWith("\u00ff\u00fe") || line.startsWith("\u00fe\u00ff"))) {
            input.transferTo(bytes);
            decoded = new String(bytes.toString(StandardCharsets.UTF_16).getBytes(UTF_8), ISO_8859_1)
                    .lines()
                    .iterator();
            return next();
        }
        return line.isEmpty() ? null : line.substring(first && line.startsWith(UTF_8_MARK) ? UTF_8_MARK.length() : 0);
    }
}
