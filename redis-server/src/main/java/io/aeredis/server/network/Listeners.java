package io.aeredis.server.network;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Listener;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.info.Info;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.Ports;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The sockets on which the server listens, and their settings. */
public final class Listeners implements Ports, Closeable {
    private final EventLoop loop;
    private final Consumer<Connection> onConnection;
    private final Log log;
    private final Setting<List<String>> bind;
    private final Setting<Long> backlog;
    private final Setting<Long> socketPermissions;
    private final Optional<Path> socketFile;

    /** The plain port comes first. */
    private final List<TcpPort> ports = new CopyOnWriteArrayList<>();

    private final Map<TcpPort, Setting<Long>> portSettings = new HashMap<>();

    private final List<Listener> unix = new ArrayList<>();
    private Optional<TcpPort> bus = Optional.empty();
    private boolean chosenBySystem;

    public Listeners(EventLoop loop, Consumer<Connection> onConnection, Config config, DataFolder folder, Log log) {
        this.loop = loop;
        this.onConnection = onConnection;
        this.log = log;
        Setting<Long> port =
                config.setting("port", SettingTypes.integer(0, 65535), "6379").describedAs("The TCP port; 0 for none.");
        bind = config.setting("bind", SettingTypes.words(), "* -::*")
                .describedAs("The addresses to listen on. One that starts with a dash may be unavailable.")
                .onChange(unused -> ports.forEach(each -> rebind(each, "Failed to bind to specified addresses. ")));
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
        add("tcp", port, UnaryOperator.identity());
    }

    @Override
    public void add(String kind, Setting<Long> setting, UnaryOperator<Connection> layer) {
        TcpPort port = new TcpPort(kind, this::listen, connection -> onConnection.accept(layer.apply(connection)), log);
        ports.add(port);
        portSettings.put(port, setting);
        setting.onChange(unused -> rebind(port, "Unable to listen on this port. "));
    }

    /** Returns the plain TCP port, or 0. Any thread may ask. */
    @Override
    public int port() {
        return ports.get(0).number();
    }

    @Override
    public boolean isChosenBySystem() {
        return chosenBySystem;
    }

    @Override
    public void openBus(int port, Consumer<Connection> acceptor) {
        if (bind.get().isEmpty()) {
            throw new ConfigException("No bind address is configured, but it is required for the Cluster bus.");
        }
        bus = Optional.of(new TcpPort("cluster", this::listen, acceptor, log));
        bus.get().open(bind.get(), port);
    }

    @Override
    public int busPort() {
        return bus.map(TcpPort::number).orElse(0);
    }

    public void describe(Info.Fields fields) {
        fields.put("tcp_port", port());
        String addresses =
                bind.get().stream().map(address -> ",bind=" + address).collect(Collectors.joining());
        List<String> open = new ArrayList<>();
        ports.stream()
                .filter(TcpPort::isOpen)
                .forEach(port -> open.add(port.kind() + addresses + ",port=" + port.number()));
        socketFile.ifPresent(file -> open.add("unix,bind=" + Utf8.toWire(file.toString())));
        for (int i = 0; i < open.size(); i++) {
            fields.put("listener" + i, "name=" + open.get(i));
        }
    }

    /** Returns the kinds of sockets that are open: tcp, tls and unix. */
    public List<String> openKinds() {
        return Stream.concat(
                        ports.stream().filter(TcpPort::isOpen).map(TcpPort::kind),
                        unix.stream().map(unused -> "unix"))
                .toList();
    }

    /** Starts listening. If {@code onFreePort}, the system picks the plain TCP port. */
    public void open(boolean onFreePort) {
        chosenBySystem = onFreePort;
        for (int i = 0; i < ports.size(); i++) {
            open(ports.get(i), onFreePort && i == 0);
        }
        socketFile.ifPresent(this::openUnix);
        if (openKinds().isEmpty()) {
            throw new ConfigException("Configured to not listen anywhere, exiting.");
        }
    }

    @Override
    public void close() {
        ports.forEach(TcpPort::close);
        bus.ifPresent(TcpPort::close);
        unix.forEach(Listener::close);
        unix.clear();
        try {
            // A client that sees its connection end must find the port closed too.
            loop.releaseClosedChannels();
        } catch (IOException ignored) {
            // The ports are then released with the loop.
        }
    }

    private void open(TcpPort port, boolean onFreePort) {
        Setting<Long> setting = portSettings.get(port);
        if (onFreePort || setting.get() != 0) {
            port.open(bind.get(), onFreePort ? 0 : setting.get().intValue());
            setting.set((long) port.number());
        }
    }

    private void rebind(TcpPort port, String whenFailing) {
        port.close();
        try {
            // The selector holds on to a closed socket, and so to its port, until it next selects.
            loop.releaseClosedChannels();
            open(port, false);
        } catch (IOException | ConfigException e) {
            throw new ConfigException(whenFailing + e.getMessage(), e);
        }
    }

    private Listener listen(SocketAddress address, Consumer<Connection> acceptor) throws IOException {
        Listener listener = Listener.bind(address, backlog.get().intValue());
        try {
            listener.accept(
                    loop, acceptor, failure -> log.warning("Accepting client connection: " + failure.getMessage()));
        } catch (IOException e) {
            listener.close();
            throw e;
        }
        return listener;
    }

    private void openUnix(Path file) {
        try {
            unix.add(listen(UnixDomainSocketAddress.of(file), onConnection));
            if (socketPermissions.get() != 0) {
                Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(spell(socketPermissions.get())));
            }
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
}
