package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.Packet;

/** One connection of the bus. */
public interface Transport {
    /** Queues a packet. It must not leave before the next {@link Cluster#settle} has returned. */
    void send(Packet packet);

    /** Closes the connection and drops what is queued. */
    void close();

    String localIp();

    String remoteIp();

    long queuedBytes();
}
