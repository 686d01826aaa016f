package io.aeredis.server.feature.cluster.state;

import io.aeredis.ds.HashSlots;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.PacketType;
import io.aeredis.server.info.RandomIds;
import java.util.BitSet;
import java.util.stream.IntStream;

/** What an operator can ask of a node. A request that is refused throws a {@link ReplyError} and changes nothing. */
public final class Operator {
    /** Time enough to tell every node. */
    private static final long FORGET_MILLIS = 60_000;

    /** How a replica takes its master's place. */
    public enum Failover {
        /** The master stops taking writes, the replica catches up, and the masters vote. */
        AGREED,
        /** The masters vote. */
        FORCE,
        /** Nobody is asked. */
        TAKEOVER
    }

    private final Context context;
    private final Topology topology;
    private final Messenger messenger;
    private final Handover handover;
    private final Roles roles;
    private final Election election;

    Operator(Context context, Messenger messenger, Handover handover, Roles roles, Election election) {
        this.context = context;
        this.topology = context.topology();
        this.messenger = messenger;
        this.handover = handover;
        this.roles = roles;
        this.election = election;
    }

    public Node node(String id) {
        Node node = topology.find(id);
        refuseIf(node == null, "Unknown node " + id);
        return node;
    }

    public void meet(Contact contact) {
        topology.startHandshake(contact, context.now());
    }

    public void forget(String id) {
        if (topology.find(id) == null && topology.isForgotten(id, context.now())) {
            return;
        }
        Node node = node(id);
        refuseIf(node.is(NodeFlag.MYSELF), "I tried hard but I can't forget myself...");
        refuseIf(node.equals(topology.myself.master), "Can't forget my master!");
        topology.forgotten.put(id, context.now() + FORGET_MILLIS);
        topology.remove(node);
    }

    public void replicate(String id) {
        Node master = node(id);
        Node myself = topology.myself;
        refuseIf(master.equals(myself), "Can't replicate myself");
        refuseIf(master.is(NodeFlag.REPLICA), "I can only replicate a master, not a replica.");
        refuseIf(master.is(NodeFlag.HANDSHAKE), "Unknown node " + id);
        refuseIf(
                myself.is(NodeFlag.MASTER) && (myself.slotCount > 0 || hasKeys()),
                "To set a master the node must be empty and without assigned slots.");
        roles.follow(master);
        messenger.announce(node -> true);
    }

    /** Takes slots that nobody serves, or forgets who serves them. */
    public void setServed(BitSet slots, boolean served) {
        refuseIf(served && topology.myself.is(NodeFlag.REPLICA), "Please use ADDSLOTS only with masters.");
        slots.stream().forEach(slot -> {
            topology.importing.remove(slot);
            topology.assign(slot, served ? topology.myself : null);
        });
    }

    public void flushSlots() {
        refuseIf(hasKeys(), "DB must be empty to perform CLUSTER FLUSHSLOTS.");
        topology.releaseSlotsOf(topology.myself);
    }

    public void startMigrating(int slot, String targetId) {
        refuseIf(!topology.myself.equals(topology.owner(slot)), "I'm not the owner of hash slot " + slot);
        topology.migrating.put(slot, partner(targetId));
        topology.changed();
    }

    public void startImporting(int slot, String sourceId) {
        refuseIf(topology.myself.equals(topology.owner(slot)), "I'm already the owner of hash slot " + slot);
        topology.importing.put(slot, partner(sourceId));
        topology.changed();
    }

    public void stabilize(int slot) {
        topology.migrating.remove(slot);
        topology.importing.remove(slot);
        topology.changed();
    }

    /** Ends a migration. The node that has imported the slot takes an epoch under which its claim wins. */
    public void assign(int slot, String id) {
        Node myself = topology.myself;
        Node heir = master(node(id));
        boolean givesAway = myself.equals(topology.owner(slot)) && !heir.equals(myself);
        boolean empty = context.host().keyCount(slot) == 0;
        refuseIf(
                givesAway && !empty,
                "Can't assign hashslot " + slot + " to a different node while I still hold keys for this hash slot.");
        if (empty) {
            topology.migrating.remove(slot);
        }
        topology.assign(slot, heir);
        if (givesAway && myself.slotCount == 0 && context.policy().allowsReplicaMigration()) {
            roles.followHeir(heir);
        } else if (heir.equals(myself) && topology.importing.remove(slot) != null) {
            if (roles.bumpEpoch()) {
                context.notice("configEpoch updated after importing slot " + slot);
            }
            messenger.announce(node -> true);
        }
    }

    public boolean bumpEpoch() {
        return roles.bumpEpoch();
    }

    public void setConfigEpoch(long epoch) {
        refuseIf(epoch < 0, "Invalid config epoch specified: " + epoch);
        refuseIf(
                topology.nodes().size() > 1,
                "The user can assign a config epoch only when the node does not know any other node.");
        refuseIf(topology.myself.configEpoch != 0, "Node config epoch is already non-zero");
        topology.myself.configEpoch = epoch;
        topology.currentEpoch = topology.greatestEpoch();
        topology.promised();
        context.notice("configEpoch set to " + epoch + " via CLUSTER SET-CONFIG-EPOCH");
    }

    public void failOver(Failover manner) {
        Node master = topology.myself.master;
        refuseIf(topology.myself.is(NodeFlag.MASTER), "You should send CLUSTER FAILOVER to a replica");
        refuseIf(master == null, "I'm a replica but my master is unknown to me");
        refuseIf(
                manner == Failover.AGREED && (master.is(NodeFlag.FAILED) || master.link == null),
                "Master is down or failed, please use CLUSTER FAILOVER FORCE");
        election.abandon();
        handover.begin(manner != Failover.AGREED);
        switch (manner) {
            case AGREED -> {
                context.notice("Manual failover user request accepted.");
                messenger.send(master, PacketType.MANUAL_FAILOVER, new Packet.Empty());
            }
            case FORCE -> context.notice("Forced failover user request accepted.");
            case TAKEOVER -> {
                context.notice("Taking over the master (user request).");
                roles.bumpEpoch();
                roles.replaceMaster();
            }
        }
    }

    /** Leaves the cluster. If {@code hard}, the node also gets a new id and forgets the epochs. */
    public void reset(boolean hard) {
        Node myself = topology.myself;
        boolean wasReplica = myself.is(NodeFlag.REPLICA);
        refuseIf(!wasReplica && hasKeys(), "CLUSTER RESET can't be called with master nodes containing keys");
        roles.lead();
        if (wasReplica) {
            context.host().deleteAllKeys();
        }
        election.abandon();
        topology.nodes().stream().filter(node -> !node.equals(myself)).forEach(topology::remove);
        topology.releaseSlotsOf(myself);
        topology.migrating.clear();
        topology.importing.clear();
        topology.forgotten.clear();
        myself.flags.remove(NodeFlag.WANTS_REPLICA);
        if (hard || wasReplica) {
            myself.shardId = RandomIds.next(topology.random);
        }
        if (hard) {
            topology.currentEpoch = 0;
            topology.lastVoteEpoch = 0;
            myself.configEpoch = 0;
            topology.rename(myself, RandomIds.next(topology.random));
            context.notice("Node hard reset, now I'm " + myself.id);
        }
        topology.promised();
    }

    /** After the data has been loaded, makes sure that every key of a master can be reached or moved. */
    public void accountForKeys() {
        Node myself = topology.myself;
        for (int slot = 0; slot < HashSlots.COUNT && myself.is(NodeFlag.MASTER); slot++) {
            Node owner = topology.owner(slot);
            if (context.host().keyCount(slot) == 0 || myself.equals(owner) || topology.isImporting(slot)) {
                continue;
            }
            if (owner == null) {
                context.notice("I have keys for unassigned slot " + slot + ". Taking responsibility for it.");
                topology.assign(slot, myself);
            } else {
                context.notice("I have keys for slot " + slot
                        + ", but the slot is assigned to another node. Setting it to importing state.");
                topology.importing.put(slot, owner);
                topology.promised();
            }
        }
    }

    private Node partner(String id) {
        Node node = topology.find(id);
        refuseIf(node == null, "I don't know about node " + id);
        return master(node);
    }

    private static Node master(Node node) {
        refuseIf(node.is(NodeFlag.REPLICA) || node.is(NodeFlag.HANDSHAKE), "Target node is not a master");
        return node;
    }

    private boolean hasKeys() {
        return IntStream.range(0, HashSlots.COUNT)
                .anyMatch(slot -> context.host().keyCount(slot) > 0);
    }

    private static void refuseIf(boolean condition, String reason) {
        if (condition) {
            throw ReplyError.of(reason);
        }
    }
}
