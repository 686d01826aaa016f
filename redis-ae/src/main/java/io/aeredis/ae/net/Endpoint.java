package io.aeredis.ae.net;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;

/** One end of a connection, spelled as Redis spells it: {@code 127.0.0.1:6379}, {@code [::1]:6379}, {@code /path:0}. */
public record Endpoint(SocketAddress address) {
    private static final int IPV6_GROUPS = 8;

    public boolean isUnixSocket() {
        return address instanceof UnixDomainSocketAddress;
    }

    /** Tells whether this end can only be on this machine. */
    public boolean isLocal() {
        return !(address instanceof InetSocketAddress inet) || inet.getAddress().isLoopbackAddress();
    }

    public int port() {
        return address instanceof InetSocketAddress inet ? inet.getPort() : 0;
    }

    public String host() {
        if (address instanceof InetSocketAddress inet) {
            InetAddress ip = inet.getAddress();
            return ip instanceof Inet6Address ? shortenIpv6(ip.getHostAddress()) : ip.getHostAddress();
        }
        return address.toString();
    }

    @Override
    public String toString() {
        String host = host();
        return (!isUnixSocket() && host.contains(":") ? "[" + host + "]" : host) + ":" + port();
    }

    /** Drops the scope, and replaces the longest run of two or more zero groups by "::" (RFC 5952). */
    private static String shortenIpv6(String full) {
        String padded = ":" + full.replaceFirst("%.*", "") + ":";
        for (int groups = IPV6_GROUPS; groups >= 2; groups--) {
            String run = ":" + "0:".repeat(groups);
            int at = padded.indexOf(run);
            if (at >= 0) {
                String before = padded.substring(Math.min(1, at), at);
                String after = padded.substring(Math.min(at + run.length(), padded.length() - 1), padded.length() - 1);
                return before + "::" + after;
            }
        }
        return padded.substring(1, padded.length() - 1);
    }
}
