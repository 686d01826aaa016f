package io.aeredis.server.feature.replication;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.OutputBuffer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.util.List;

/** What passes between a master and a replica, as text with one char for each byte. */
final class LinkText {
    private static final int MAX_LOGGED_CHARS = 256;

    private LinkText() {}

    static String encode(List<String> command) {
        StringBuilder text = new StringBuilder("*" + command.size() + "\r\n");
        command.forEach(word -> text.append('$')
                .append(word.length())
                .append("\r\n")
                .append(word)
                .append("\r\n"));
        return text.toString();
    }

    /** Empties a buffer, and returns what it held. */
    static String drain(OutputBuffer buffer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            buffer.sendTo(Channels.newChannel(bytes), Long.MAX_VALUE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toString(ISO_8859_1);
    }

    /** Returns the first line of a reply that is an error, for the log. */
    static String firstError(String reply) {
        return printable(
                reply.lines().filter(line -> line.startsWith("-")).findFirst().orElse(""));
    }

    /** Returns what a peer has sent in a form that is fit for the log. */
    static String printable(String text) {
        return text.substring(0, Math.min(text.length(), MAX_LOGGED_CHARS)).replaceAll("[^ -~]", "?");
    }
}
