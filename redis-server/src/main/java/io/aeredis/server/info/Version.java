package io.aeredis.server.info;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The versions that the server reports. */
public final class Version {
    /** The Redis whose behaviour clients may count on. */
    public static final String REDIS = "7.4.0";

    public static final String AEREDIS = readOwn();

    private Version() {}

    private static String readOwn() {
        try (InputStream resource = Version.class.getResourceAsStream("version.txt")) {
            return new String(resource.readAllBytes(), UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
