package io.aeredis.server.spi;

import io.aeredis.ds.bytes.Slice;
import java.util.function.Predicate;

/** Lets a cluster carry published messages between its nodes. */
public interface Channels {
    /** Takes each message that a client publishes. The slices are good for the call only. */
    @FunctionalInterface
    interface Relay {
        void pass(Slice channel, Slice message, boolean toShard);
    }

    /** Has messages go to the relay from now on, and no longer to replicas. */
    void relayThrough(Relay relay);

    /** Hands a message from another node to the subscribers here. */
    void deliver(Slice channel, Slice message, boolean toShard);

    /** Ends all subscriptions to the shard channels that pass the test, and tells the subscribers. */
    void closeShardChannels(Predicate<Slice> test);
}
