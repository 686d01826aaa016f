/**
 * Connections on the loop. A {@code Listener} accepts them and a {@code Connector} makes them; either gives a
 * {@code Connection}, which never blocks and borrows its buffers from a {@code BufferPool}. {@code TlsConnection} puts
 * a {@code TlsChannel} on top of one, with {@code TlsCredentials} from PEM files.
 */
package io.aeredis.ae.net;
