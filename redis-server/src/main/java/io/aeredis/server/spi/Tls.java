package io.aeredis.server.spi;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.TlsChannel;
import java.nio.channels.ByteChannel;

/**
 * Secures connections with the server's certificates. The wrapping methods may be used only while {@link #port} is not
 * 0 or one of the two kinds of links is to be secured. A wrapped connection is usable at once; see
 * {@link TlsConnection}.
 */
public interface Tls {
    /** Returns {@code tls-port}. */
    int port();

    /** Returns {@code tls-replication}. */
    boolean securesReplication();

    /** Returns {@code tls-cluster}. */
    boolean securesCluster();

    /** Wraps an outgoing connection. */
    Connection asClient(Connection connection);

    /** Wraps a connection that was accepted from another node, which must show a certificate. */
    Connection asServer(Connection connection);

    /** Wraps an outgoing channel, for a caller that does its own waiting. */
    TlsChannel asClientChannel(ByteChannel channel);
}
