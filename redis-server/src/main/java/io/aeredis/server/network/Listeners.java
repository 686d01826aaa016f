package io.aeredis.server.network;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Listener;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.log.Log;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The sockets on which the server listens, and their settings. */
public final class Listeners implements Closeable {
    private static final String ANY_IPV4 = "*";
    private static final String ANY_IPV6 = "::*";

    private final EventLoop loop;
    private final Consumer<Connection> onConnection;
    private final Log log;
    private final Setting<Long> port;
    private final Setting<List<String>> bind;
    private final Setting<Long> backlog;
    private final Setting<Long> socketPermissions;
    private final Optional<Path> socketFile;
    private final List<Listener> tcp = new ArrayList<>();
    private final List<Listener> unix = new ArrayList<>();
    private volatile int boundPort;

    public Listeners(EventLoop loop, Consumer<Connection> onConnection, Config config, DataFolder folder, Log log) {
        this.loop = loop;
        this.onConnection = onConnection;
        this.log = log;
        port = config.setting("port", SettingTypes.integer(0, 65535), "6379")
                .describedAs("The TCP port; 0 for none.")
                .onChange(unused -> rebind("Unable to listen on this port. "));
        bind = config.setting("bind", SettingTypes.words(), "* -::*")
                .describedAs("The addresses to listen on. One that starts with a dash may be unavailable.")
                .onChange(unused -> rebind("Failed to bind to specified addresses. "));
        backlog = config.setting("tcp-backlog", SettingTypes.integer(0, Integer.MAX_VALUE), "511")
                .immutable()
                .describedAs("How many connections may wait to be accepted.");
        socketFile = folder.resolve(config.setting("unixsocket", SettingTypes.path(), "")
                .immutable()
                .describedAs("A Unix socket to listen on; empty for none.")
                .get());
        socketPermissions = config.setting("unixsocketperm", SettingTypes.octal(0x1ff), "0")
                .immutable()
                .describedAs("The permissions of the Unix socket; 0 leaves them to the umask.");
    }

    /** Returns the TCP port, or 0. Any thread may ask. */
    public int port() {
        return boundPort;
    }

    public boolean hasUnixSocket() {
        return socketFile.isPresent();
    }

    /** Starts listening. If {@code onFreePort}, the system picks the TCP port. */
    public void open(boolean onFreePort) {
        openTcp(onFreePort);
        socketFile.ifPresent(this::openUnix);
        if (tcp.isEmpty() && unix.isEmpty()) {
            throw new ConfigException("Configured to not listen anywhere, exiting.");
        }
    }

    @Override
    public void close() {
        closeAll(tcp);
        closeAll(unix);
    }

    private void rebind(String whenFailing) {
        closeAll(tcp);
        try {
            // The selector holds on to a closed socket, and so to its port, until it next selects.
            loop.releaseClosedChannels();
            openTcp(false);
        } catch (IOException | ConfigException e) {
            throw new ConfigException(whenFailing + e.getMessage(), e);
        }
    }

    private void openTcp(boolean onFreePort) {
        boundPort = onFreePort ? 0 : port.get().intValue();
        if (boundPort == 0 && !onFreePort) {
            return;
        }
        List<String> hosts = bind.get().stream().map(Listeners::hostOf).toList();
        boolean wantsAnyIpv4 = hosts.contains(ANY_IPV4);
        // The IPv6 wildcard takes IPv4 too, so it goes first and then stands for both.
        boolean dualStack = false;
        for (String address : bind.get()) {
            if (hostOf(address).equals(ANY_IPV6)) {
                dualStack |= openAddress(address, wantsAnyIpv4 ? onConnection : this::acceptIpv6Only);
            }
        }
        for (String address : bind.get()) {
            if (!hostOf(address).equals(ANY_IPV6)
                    && !(dualStack && hostOf(address).equals(ANY_IPV4))) {
                openAddress(address, onConnection);
            }
        }
        port.set((long) boundPort);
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
            Listener listener = Listener.bind(
                    new InetSocketAddress(ip, boundPort), backlog.get().intValue());
            tcp.add(listener);
            boundPort = listener.endpoint().port();
            listener.accept(loop, acceptor, this::logAcceptFailure);
            return true;
        } catch (IOException e) {
            String problem =
                    "Failed listening on port " + boundPort + " (tcp), address " + host + ": " + e.getMessage();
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

    private void openUnix(Path file) {
        try {
            Listener listener = Listener.bind(
                    UnixDomainSocketAddress.of(file), backlog.get().intValue());
            unix.add(listener);
            if (socketPermissions.get() != 0) {
                Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(spell(socketPermissions.get())));
            }
            listener.accept(loop, onConnection, this::logAcceptFailure);
        } catch (IOException e) {
            throw new ConfigException("Failed opening Unix socket " + file + ": " + e.getMessage(), e);
        }
    }

    private static String spell(long mode) {
        StringBuilder text = new StringBuilder("rwxrwxrwx");
        for (int i = 0; i < text.length(); i++) {
            if ((mode & (0x100 >> i)) == 0) {
                text.setCharAt(i, '-');
            }
        }
        return text.toString();
    }

    private void logAcceptFailure(IOException failure) {
        log.warning("Accepting client connection: " + failure.getMessage());
    }

    private static void closeAll(List<Listener> listeners) {
        listeners.forEach(Listener::close);
        listeners.clear();
    }
}
