package io.aeredis.server.feature.sentinel.machine;

/** Where an instance listens. The host is as it was given; the IP address is empty while a name has none. */
public record Address(String host, String ip, int port) {
    public boolean isResolved() {
        return !ip.isEmpty();
    }

    public boolean isSameAs(Address other) {
        return port == other.port && ((isResolved() && ip.equals(other.ip)) || host.equalsIgnoreCase(other.host));
    }
}
