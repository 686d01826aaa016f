package io.aeredis.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

/** Converts between Java text and wire text, which has one char for each byte of its UTF-8 form. */
public final class Utf8 {
    private Utf8() {}

    public static String toWire(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    public static String fromWire(String wire) {
        return new String(wire.getBytes(ISO_8859_1), UTF_8);
    }
}
