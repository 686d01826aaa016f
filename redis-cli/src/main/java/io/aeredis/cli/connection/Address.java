package io.aeredis.cli.connection;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server's host and port. */
public record Address(String host, int port) {
    /** Reads host:port, where the host may be empty or IPv6, and a cluster's "@bus-port,name" may follow. */
    public static Optional<Address> parse(String text) {
        Matcher match = Pattern.compile("\\[?([^@\\]]*)]?:(\\d{1,5})(@.*)?").matcher(text);
        return match.matches() && Integer.parseInt(match.group(2)) <= 65535
                ? Optional.of(new Address(match.group(1), Integer.parseInt(match.group(2))))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
