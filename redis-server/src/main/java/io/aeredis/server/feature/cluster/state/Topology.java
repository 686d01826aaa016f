package io.aeredis.server.feature.cluster.state;

import io.aeredis.ds.HashSlots;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.info.RandomIds;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The nodes, who copies whom, who serves which slot, and the epochs: all that nodes.conf holds. */
public final class Topology {
    /** How soon a change must be on disk. */
    enum Unsaved {
        NOTHING,
        /** It could be learned again. */
        HINTS,
        /** An epoch, a vote or a slot. */
        PROMISES
    }

    final NavigableMap<Integer, Node> migrating = new TreeMap<>();
    final NavigableMap<Integer, Node> importing = new TreeMap<>();

    /** Slots that their owner has stopped claiming. They stay with it until anybody else claims them. */
    final BitSet disowned = new BitSet();

    /** Until when each forgotten node is not to be learned from rumors. */
    final Map<String, Long> forgotten = new LinkedHashMap<>();

    final RandomGenerator random;
    Node myself;
    long currentEpoch;
    long lastVoteEpoch;
    Unsaved unsaved = Unsaved.NOTHING;

    /** Whether anything has changed that bears on who serves what. */
    boolean stirred = true;

    private final Map<String, Node> byId = new HashMap<>();
    private final Node[] owners = new Node[HashSlots.COUNT];

    /** It is replaced and never changed, so that nodes may come and go while it is walked. */
    private List<Node> nodes = List.of();

    Topology(RandomGenerator random) {
        this.random = random;
    }

    public Node myself() {
        return myself;
    }

    public List<Node> nodes() {
        return nodes;
    }

    /** Returns null if there is no such node. */
    public Node find(String id) {
        return byId.get(id);
    }

    /** Returns null if nobody serves the slot. */
    public Node owner(int slot) {
        return owners[slot];
    }

    /** Returns where the slot is moving to from this node, or null. */
    public Node migrationTarget(int slot) {
        return migrating.isEmpty() ? null : migrating.get(slot);
    }

    public boolean isImporting(int slot) {
        return !importing.isEmpty() && importing.containsKey(slot);
    }

    public long currentEpoch() {
        return currentEpoch;
    }

    public int voterCount() {
        int count = 0;
        for (Node node : nodes) {
            count += node.isVoter() ? 1 : 0;
        }
        return count;
    }

    int majority() {
        return voterCount() / 2 + 1;
    }

    /** Returns the owner that still claims the slot, or null. */
    Node claimant(int slot) {
        return disowned.get(slot) ? null : owners[slot];
    }

    /** Returns a node that holds one of the slots under a greater epoch, or null. */
    Node laterClaimant(BitSet slots, long epoch) {
        for (Node node : nodes) {
            if (node.configEpoch > epoch
                    && node.slots.intersects(slots)
                    && claimedBy(node).intersects(slots)) {
                return node;
            }
        }
        return null;
    }

    BitSet claimedBy(Node node) {
        BitSet claimed = node.slots();
        claimed.andNot(disowned);
        return claimed;
    }

    Node randomNode() {
        return nodes.get(random.nextInt(nodes.size()));
    }

    void changed() {
        stirred = true;
        unsaved = unsaved == Unsaved.NOTHING ? Unsaved.HINTS : unsaved;
    }

    void promised() {
        stirred = true;
        unsaved = Unsaved.PROMISES;
    }

    Node add(String id, long now) {
        Node node = new Node(id, RandomIds.next(random), now);
        byId.put(id, node);
        nodes = Stream.concat(nodes.stream(), Stream.of(node)).toList();
        changed();
        return node;
    }

    /** Starts to find out who is at an address, unless that is under way. */
    void startHandshake(Contact contact, long now) {
        Node node = nodes.stream()
                .filter(known -> known.is(NodeFlag.HANDSHAKE) && known.contact.equals(contact))
                .findAny()
                .orElseGet(() -> add(RandomIds.next(random), now));
        node.contact = contact;
        node.flags.add(NodeFlag.HANDSHAKE);
        // Even towards a node that has asked first: it may have given up, and only one would know the other.
        node.flags.add(NodeFlag.MEET);
    }

    void rename(Node node, String id) {
        byId.remove(node.id);
        node.id = id;
        byId.put(id, node);
        changed();
    }

    void remove(Node node) {
        releaseSlotsOf(node);
        migrating.values().removeIf(node::equals);
        importing.values().removeIf(node::equals);
        List.copyOf(node.replicas).forEach(this::detach);
        detach(node);
        node.links().forEach(Link::close);
        byId.remove(node.id);
        nodes = nodes.stream().filter(other -> !other.equals(node)).toList();
        nodes.forEach(other -> other.failureReports.remove(node));
        changed();
    }

    boolean isForgotten(String id, long now) {
        return forgotten.getOrDefault(id, 0L) > now;
    }

    /** Gives a slot to a node, or to none for null. */
    void assign(int slot, Node node) {
        Node former = owners[slot];
        if (former != null) {
            former.slots.clear(slot);
            former.slotCount--;
        }
        owners[slot] = node;
        disowned.clear(slot);
        if (node != null) {
            node.slots.set(slot);
            // A new master in a cluster that uses replicas should have one too.
            if (node.slotCount++ == 0 && nodes.stream().anyMatch(other -> other.master != null)) {
                node.flags.add(NodeFlag.WANTS_REPLICA);
            }
        }
        promised();
    }

    void releaseSlotsOf(Node node) {
        node.slots().stream().forEach(slot -> assign(slot, null));
    }

    void makeMaster(Node node) {
        if (!node.is(NodeFlag.MASTER)) {
            node.set(NodeFlag.WANTS_REPLICA, node.master != null || node.is(NodeFlag.WANTS_REPLICA));
            detach(node);
            node.flags.remove(NodeFlag.REPLICA);
            node.flags.add(NodeFlag.MASTER);
            changed();
        }
    }

    /** The master is null if it is not known. */
    void makeReplica(Node node, Node master) {
        if (!node.is(NodeFlag.REPLICA)) {
            releaseSlotsOf(node);
            node.flags.removeAll(EnumSet.of(NodeFlag.MASTER, NodeFlag.WANTS_REPLICA));
            node.flags.add(NodeFlag.REPLICA);
            changed();
        }
        if (master != null && !master.equals(node.master) && !master.equals(node)) {
            detach(node);
            node.master = master;
            node.shardId = master.shardId;
            master.replicas.add(node);
            master.flags.add(NodeFlag.WANTS_REPLICA);
            changed();
        }
    }

    /** Gives this node a config epoch that no other has as far as it knows. */
    void takeNewEpoch() {
        currentEpoch = greatestEpoch() + 1;
        myself.configEpoch = currentEpoch;
        promised();
    }

    long greatestEpoch() {
        return nodes.stream().mapToLong(Node::configEpoch).reduce(currentEpoch, Math::max);
    }

    private void detach(Node node) {
        Node master = node.master;
        if (master != null) {
            node.shardId = master.shardId;
            node.master = null;
            master.replicas.remove(node);
            if (master.replicas.isEmpty()) {
                // Its replicas have left on purpose, and have not failed.
                master.flags.remove(NodeFlag.WANTS_REPLICA);
            }
        }
    }
}
