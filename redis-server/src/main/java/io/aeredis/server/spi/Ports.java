package io.aeredis.server.spi;

import io.aeredis.ae.net.Connection;
import io.aeredis.server.config.Setting;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Lets a feature take clients on a port of its own. This service is there before any feature installs itself. */
public interface Ports {
    /**
     * Listens on the port of the setting, unless that is 0, at the addresses that the server binds, and follows changes
     * to both. Each connection goes through the layer before it becomes a client. The kind names the port in the log.
     */
    void add(String kind, Setting<Long> port, UnaryOperator<Connection> layer);

    /** Returns the plain TCP port, or 0. */
    int port();

    /** Tells whether the server was started on whatever port is free. */
    boolean isChosenBySystem();

    /**
     * Listens for other nodes of a cluster at the addresses that the server binds. For 0, the system picks the port.
     */
    void openBus(int port, Consumer<Connection> acceptor);

    /** Returns the port that {@link #openBus} has opened, or 0. */
    int busPort();
}
