package io.aeredis.cli.options;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.cli.io.Abort;
import java.net.URLDecoder;

/** Reads redis:// addresses. Not with {@link java.net.URI}, which refuses host names that containers often have. */
final class ServerUri {
    private ServerUri() {}

    static void read(String uri, Options options) {
        boolean secure = uri.regionMatches(true, 0, "rediss://", 0, "rediss://".length());
        if (secure) {
            options.set(Option.TLS, "");
        } else if (!uri.regionMatches(true, 0, "redis://", 0, "redis://".length())) {
            throw new Abort("Invalid URI scheme");
        }
        String rest = uri.substring(uri.indexOf("//") + 2);
        int at = rest.lastIndexOf('@');
        if (at >= 0) {
            int colon = rest.lastIndexOf(':', at) < 0 ? -1 : rest.indexOf(':');
            if (colon > 0) {
                options.set(Option.USER, decode(rest.substring(0, colon)));
            }
            options.set(Option.PASSWORD, decode(rest.substring(colon + 1, at)));
        }
        String[] parts = rest.substring(at + 1).split("\\?", -1)[0].split("/", 2);
        readAddress(parts[0], options);
        if (parts.length == 2 && !parts[1].isEmpty()) {
            options.set(Option.DATABASE, parts[1]);
        }
    }

    private static void readAddress(String address, Options options) {
        int colon = address.indexOf(':', address.indexOf(']') + 1);
        if (colon >= 0) {
            options.set(Option.PORT, address.substring(colon + 1));
        }
        String host = (colon < 0 ? address : address.substring(0, colon))
                .replace("[", "")
                .replace("]", "");
        if (!host.isEmpty()) {
            options.set(Option.HOST, host);
        }
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), ISO_8859_1);
        } catch (IllegalArgumentException e) {
            throw new Abort("Illegal character in URI encoding");
        }
    }
}
