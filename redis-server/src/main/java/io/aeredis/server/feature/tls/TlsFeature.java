package io.aeredis.server.feature.tls;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.net.BufferPool;
import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.TlsChannel;
import io.aeredis.ae.net.TlsConnection;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.log.Log;
import io.aeredis.server.log.LogLevel;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.Ports;
import io.aeredis.server.spi.Tls;
import java.io.IOException;
import java.nio.channels.ByteChannel;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;

/** Secures connections. Nothing of the JDK's TLS is loaded until a setting asks for it. */
public final class TlsFeature implements Feature, Tls {
    private TlsSettings settings;
    private DataFolder folder;
    private EventLoop loop;
    private BufferPool buffers;
    private Log log;
    private Engines engines;

    @Override
    public String name() {
        return "tls";
    }

    @Override
    public void install(FeatureContext context) {
        folder = context.folder();
        loop = context.loop();
        buffers = context.clients().buffers();
        log = context.log();
        settings = new TlsSettings(context.config(), log, this::reload);
        context.lifecycle().onStart(Lifecycle.Phase.CONFIGURE, () -> {
            try {
                load();
            } catch (IOException e) {
                throw new ConfigException("Failed to configure TLS. " + e.getMessage(), e);
            }
        });
        context.services().provide(Tls.class, this);
        context.services()
                .get(Ports.class)
                .add("tls", settings.port, connection -> accept(connection, settings.clientAuthentication.get()));
    }

    @Override
    public int port() {
        return settings.port.get().intValue();
    }

    @Override
    public boolean securesReplication() {
        return settings.replication.get();
    }

    @Override
    public boolean securesCluster() {
        return settings.cluster.get();
    }

    @Override
    public Connection asClient(Connection connection) {
        return wrap(connection, engines.forClient(), "Error securing the connection to a node");
    }

    @Override
    public Connection asServer(Connection connection) {
        return accept(connection, TlsSettings.ClientAuthentication.YES);
    }

    @Override
    public TlsChannel asClientChannel(ByteChannel channel) {
        return new TlsChannel(channel, engines.forClient(), buffers);
    }

    private Connection accept(Connection connection, TlsSettings.ClientAuthentication authentication) {
        return wrap(connection, engines.forServer(authentication), "Error accepting a client connection");
    }

    private Connection wrap(Connection connection, SSLEngine engine, String complaint) {
        return TlsConnection.over(connection, engine, loop, buffers, failure -> {
            // The JDK's message may quote what the peer sent. A mere reset is what a health check leaves.
            String cause = String.valueOf(failure.getMessage()).replaceAll("\\p{Cntrl}", " ");
            log.write(
                    failure instanceof SSLException ? LogLevel.WARNING : LogLevel.VERBOSE,
                    complaint + ": " + cause + " (addr=" + connection.remote() + " laddr=" + connection.local() + ")");
        });
    }

    /** Open connections keep what they have. After a failure, so do new ones. */
    private void reload() {
        try {
            load();
        } catch (IOException e) {
            log.warning(e.getMessage());
            throw new ConfigException("Unable to update TLS configuration. Check server logs.", e);
        }
    }

    private void load() throws IOException {
        if (settings.isInUse()) {
            engines = new Engines(settings, folder);
        }
    }
}
