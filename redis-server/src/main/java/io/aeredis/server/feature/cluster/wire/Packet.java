package io.aeredis.server.feature.cluster.wire;

import io.aeredis.ds.bytes.Slice;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One message of the bus. Nothing in it is changed once it has been made. */
public record Packet(PacketType type, Header header, Body body) {
    /**
     * What every packet says of its sender. A replica gives the slots and the config epoch of its master.
     *
     * @param master the id of the sender's master, or empty
     * @param contact has an address only if the sender announces one
     * @param paused whether the sender is a master that takes no writes, so that its offset is final
     * @param forced whether a vote is wanted although the master is up
     */
    public record Header(
            String sender,
            String master,
            Contact contact,
            Set<NodeFlag> flags,
            long currentEpoch,
            long configEpoch,
            long offset,
            BitSet slots,
            boolean clusterUp,
            boolean paused,
            boolean forced) {}

    /** What follows the header. */
    public sealed interface Body {}

    public record Empty() implements Body {}

    /**
     * The body of PING, PONG and MEET. Its names are empty where they are not given.
     *
     * @param extended whether the sender has shown that it knows of extensions
     * @param forgotten the nodes that are not to be learned again, each with the seconds for which that holds
     */
    public record Heartbeat(
            List<Rumor> rumors,
            boolean extended,
            String hostname,
            String nodename,
            String shardId,
            Map<String, Long> forgotten)
            implements Body {}

    /** What the sender knows of a third node. The times are in epoch seconds. */
    public record Rumor(String id, Contact contact, Set<NodeFlag> flags, long pingSent, long pongReceived) {
        public boolean saysDown() {
            return flags.contains(NodeFlag.SUSPECTED) || flags.contains(NodeFlag.FAILED);
        }
    }

    public record Failure(String id) implements Body {}

    public record Publication(Slice channel, Slice message) implements Body {}

    /** The body of UPDATE: the slots of a master, for a node that is behind. */
    public record Claim(String id, long configEpoch, BitSet slots) implements Body {}
}
