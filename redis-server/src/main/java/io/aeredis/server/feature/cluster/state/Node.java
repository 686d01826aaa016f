package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** What this node knows of one node, which may be itself. Times are in milliseconds, and 0 stands for never. */
public final class Node {
    final Set<NodeFlag> flags = EnumSet.noneOf(NodeFlag.class);
    final BitSet slots = new BitSet();
    final List<Node> replicas = new ArrayList<>();

    /** When each master last said that this node is down. */
    final Map<Node, Long> failureReports = new HashMap<>();

    final long createdAt;
    String id;
    String shardId;
    String hostname = "";
    String nodename = "";
    Contact contact = Contact.UNKNOWN;

    /** Null for a master, and for a replica whose master is not known. */
    Node master;

    Link link;
    Link inboundLink;

    /** Redis 7.0 logs a warning for every extension that it does not know, so it is sent none. */
    boolean knowsExtensions = true;

    int slotCount;
    long configEpoch;
    long offset;

    /** Since when an answer is awaited. */
    long pingSentAt;

    long pongReceivedAt;
    long heardAt;
    long failedAt;

    /** When a replica of this master was last given a vote. */
    long votedAt;

    long orphanedAt;

    Node(String id, String shardId, long createdAt) {
        this.id = id;
        this.shardId = shardId;
        this.createdAt = createdAt;
    }

    public String id() {
        return id;
    }

    public String shardId() {
        return leader().shardId;
    }

    public String hostname() {
        return hostname;
    }

    public Contact contact() {
        return contact;
    }

    public boolean is(NodeFlag flag) {
        return flags.contains(flag);
    }

    /** Returns its master, or itself if it has none. */
    public Node leader() {
        return master == null ? this : master;
    }

    public List<Node> replicas() {
        return Collections.unmodifiableList(replicas);
    }

    public BitSet slots() {
        return (BitSet) slots.clone();
    }

    public int slotCount() {
        return slotCount;
    }

    public long configEpoch() {
        return configEpoch;
    }

    /** Returns the links to it and from it, as far as there are any. */
    public List<Link> links() {
        return Stream.of(link, inboundLink).filter(Objects::nonNull).toList();
    }

    @Override
    public String toString() {
        return id + " (" + nodename + ")";
    }

    void set(NodeFlag flag, boolean on) {
        if (on) {
            flags.add(flag);
        } else {
            flags.remove(flag);
        }
    }

    /** Only masters with slots vote, and only they count towards a majority. */
    boolean isVoter() {
        return slotCount > 0 && is(NodeFlag.MASTER);
    }

    boolean seemsDown() {
        return is(NodeFlag.SUSPECTED) || is(NodeFlag.FAILED);
    }

    /** Tells whether it is another node, and one whose id is known. */
    boolean isPeer() {
        return !is(NodeFlag.MYSELF) && !is(NodeFlag.HANDSHAKE);
    }

    boolean hasAddress() {
        return !is(NodeFlag.NO_ADDRESS) && !contact.ip().isEmpty();
    }

    void closeLink() {
        if (link != null) {
            link.close();
        }
    }
}
