package io.aeredis.server.network;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Listener;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.log.Log;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** One port, on each of the addresses of {@code bind}. */
final class TcpPort {
    private static final String ANY_IPV4 = "*";
    private static final String ANY_IPV6 = "::*";

    /** Binds an address and starts to accept on it. */
    interface Binder {
        Listener listen(InetSocketAddress address, Consumer<Connection> acceptor) throws IOException;
    }

    private final String kind;

    private final Binder binder;
    private final Consumer<Connection> onConnection;
    private final Log log;
    private final List<Listener> listeners = new ArrayList<>();
    private volatile int boundPort;

    TcpPort(String kind, Binder binder, Consumer<Connection> onConnection, Log log) {
        this.kind = kind;

        this.binder = binder;
        this.onConnection = onConnection;
        this.log = log;
    }

    String kind() {
        return kind;
    }

    int number() {
        return boundPort;
    }

    boolean isOpen() {
        return !listeners.isEmpty();
    }

    /** For port 0, the system picks one. */
    void open(List<String> addresses, int port) {
        boundPort = port;
        boolean wantsAnyIpv4 = addresses.stream().map(TcpPort::hostOf).anyMatch(ANY_IPV4::equals);
        // The IPv6 wildcard takes IPv4 too, so it goes first and then stands for both.
        boolean dualStack = false;
        for (String address : addresses) {
            if (hostOf(address).equals(ANY_IPV6)) {
                dualStack |= openAddress(address, wantsAnyIpv4 ? onConnection : this::acceptIpv6Only);
            }
        }
        for (String address : addresses) {
            if (!hostOf(address).equals(ANY_IPV6)
                    && !(dualStack && hostOf(address).equals(ANY_IPV4))) {
                openAddress(address, onConnection);
            }
        }
    }

    void close() {
        listeners.forEach(Listener::close);
        listeners.clear();
        boundPort = 0;
    }

    private static String hostOf(String address) {
        String host = address.startsWith("-") ? address.substring(1) : address;
        return switch (host) {
            case "0.0.0.0" -> ANY_IPV4;
            case "::" -> ANY_IPV6;
            default -> host;
        };
    }

    private boolean openAddress(String address, Consumer<Connection> acceptor) {
        String host = hostOf(address);
        try {
            InetAddress ip =
                    InetAddress.getByName(host.equals(ANY_IPV4) ? "0.0.0.0" : host.equals(ANY_IPV6) ? "::" : host);
            Listener listener = binder.listen(new InetSocketAddress(ip, boundPort), acceptor);
            listeners.add(listener);
            boundPort = listener.endpoint().port();
            return true;
        } catch (IOException e) {
            String problem = "Failed listening on port " + boundPort + " (" + kind + "), address " + host + ": "
                    + e.getMessage();
            if (!address.startsWith("-") || String.valueOf(e.getMessage()).contains("in use")) {
                throw new ConfigException(problem, e);
            }
            log.verbose("Skipping the optional address " + host + ": " + e.getMessage());
            return false;
        }
    }

    private void acceptIpv6Only(Connection connection) {
        if (connection.remote().address() instanceof InetSocketAddress peer
                && peer.getAddress() instanceof Inet4Address) {
            connection.close();
        } else {
            onConnection.accept(connection);
        }
    }
}
