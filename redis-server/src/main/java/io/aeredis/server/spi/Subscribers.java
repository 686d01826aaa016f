package io.aeredis.server.spi;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import java.util.stream.Stream;

/** Tells what a client is subscribed to. */
public interface Subscribers {
    /** Returns its channels, shard channels included. */
    Stream<Slice> channelsOf(Client client);

    Stream<Slice> patternsOf(Client client);

    /** Sends a message to the subscribers on this server, and returns the number of deliveries. */
    long publish(Slice channel, Slice message);
}
