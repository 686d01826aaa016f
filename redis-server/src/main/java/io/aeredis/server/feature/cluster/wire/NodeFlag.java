package io.aeredis.server.feature.cluster.wire;

import java.util.EnumSet;
import java.util.Set;

/** What is known of a node. On the wire, the first is the lowest bit. */
public enum NodeFlag {
    MASTER,
    REPLICA,
    /** It does not answer this node. */
    SUSPECTED,
    /** It does not answer a majority of the masters. */
    FAILED,
    MYSELF,
    /** It has yet to answer for the first time, so its id is made up. */
    HANDSHAKE,
    NO_ADDRESS,
    /** It is to be asked to take this node into its cluster. */
    MEET,
    /** It is a master that should have a replica, so that a spare one may move to it. */
    WANTS_REPLICA,
    NO_FAILOVER;

    private static final NodeFlag[] ALL = values();

    static int toBits(Set<NodeFlag> flags) {
        int bits = 0;
        for (NodeFlag flag : flags) {
            bits |= 1 << flag.ordinal();
        }
        return bits;
    }

    static Set<NodeFlag> fromBits(int bits) {
        Set<NodeFlag> flags = EnumSet.noneOf(NodeFlag.class);
        for (NodeFlag flag : ALL) {
            if ((bits & 1 << flag.ordinal()) != 0) {
                flags.add(flag);
            }
        }
        return flags;
    }
}
