package io.aeredis.ae.net;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells IP addresses from names, which only a name server can answer for, and so not on the loop's thread. */
public final class Hosts {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)";
    private static final Pattern IPV4 = Pattern.compile("(?:" + OCTET + "\\.){3}" + OCTET);
    private static final Pattern IPV6 = Pattern.compile("\\p{XDigit}*:[\\p{XDigit}:.]+");

    private Hosts() {}

    /** Tells whether a host is written as an IP address, so that {@link #ipOf} asks nobody. It may be malformed. */
    public static boolean isLiteral(String host) {
        return isIpv4(host) || IPV6.matcher(host).matches();
    }

    /** Returns the first address of a host, spelled as {@link Endpoint} does. For a name, this waits. */
    public static Optional<String> ipOf(String host) {
        try {
            InetAddress ip = InetAddress.getByName(IPV6.matcher(host).matches() ? "[" + host + "]" : host);
            return Optional.of(new Endpoint(new InetSocketAddress(ip, 0)).host());
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }

    /** Runs a look-up on a thread of its own, which does not keep the JVM alive. */
    public static void inBackground(Runnable lookUp) {
        Thread resolver = new Thread(lookUp, "aeredis-resolver");
        resolver.setDaemon(true);
        resolver.start();
    }

    static boolean isIpv4(String host) {
        return IPV4.matcher(host).matches();
    }
}
