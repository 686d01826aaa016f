package io.aeredis.server.spi;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Connector;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import java.io.IOException;
import java.util.function.Consumer;

/** Opens connections to other servers, from the address that {@code bind-source-addr} names. It is a service. */
public final class Dialer {
    private final EventLoop loop;
    private final Setting<String> source;

    public Dialer(EventLoop loop, Config config) {
        this.loop = loop;
        source = config.setting("bind-source-addr", SettingTypes.text(), "")
                .describedAs("The local address of links to other nodes; empty lets the system choose.");
    }

    /** Starts an attempt, which its owner cancels if the server stops first. {@link Tls} can secure the result. */
    public Connector dial(
            String host,
            int port,
            long timeoutMillis,
            Consumer<Connection> onConnected,
            Consumer<IOException> onFailure) {
        return Connector.connect(
                loop, new Connector.Route(host, port, source.get(), timeoutMillis), onConnected, onFailure);
    }
}
