package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import java.util.BitSet;

/** Changes this node's own role, and settles whose a slot is when masters claim it. */
final class Roles {
    private final Context context;
    private final Topology topology;
    private final Messenger messenger;
    private final Handover handover;

    /** Where the server has been told to copy from, or null. */
    private Contact followed;

    Roles(Context context, Messenger messenger, Handover handover) {
        this.context = context;
        this.topology = context.topology();
        this.messenger = messenger;
        this.handover = handover;
    }

    void follow(Node master) {
        topology.migrating.clear();
        topology.importing.clear();
        topology.makeReplica(topology.myself, master);
        topology.promised();
        trackMaster();
        handover.end();
    }

    /** Points replication at the address that the master has now. */
    void trackMaster() {
        Node master = topology.myself.master;
        if (master != null && master.hasAddress() && !master.contact.equals(followed)) {
            followed = master.contact;
            context.host().follow(followed);
        }
    }

    /** Leaves a master that has become a replica, since only masters are copied. */
    void leaveDemotedMaster() {
        Node master = topology.myself.master;
        if (master != null && master.master != null && master.master.is(NodeFlag.MASTER)) {
            context.notice("I'm a sub-replica! Reconfiguring myself as a replica of grandmaster " + master.master);
            follow(master.master);
        }
    }

    void lead() {
        topology.makeMaster(topology.myself);
        followed = null;
        context.host().lead();
        handover.end();
    }

    /** Takes over the master's slots. This node has the config epoch for that already. */
    void replaceMaster() {
        BitSet slots = topology.myself.master.slots();
        lead();
        // The old master may have voted in any epoch so far, and a shard has one vote.
        topology.lastVoteEpoch = topology.currentEpoch;
        slots.stream().forEach(slot -> topology.assign(slot, topology.myself));
        topology.promised();
        messenger.announce(node -> true);
    }

    /** Takes a new config epoch without a vote, unless this node has the greatest. Returns whether it did. */
    boolean bumpEpoch() {
        long epoch = topology.myself.configEpoch;
        boolean bumps = epoch == 0 || epoch != topology.greatestEpoch();
        if (bumps) {
            topology.takeNewEpoch();
            context.notice("New configEpoch set to " + topology.myself.configEpoch);
        }
        return bumps;
    }

    /** Of two masters with one config epoch, the one with the lesser id moves on. */
    void resolveCollision(Node other, long epoch) {
        Node myself = topology.myself;
        boolean bothMasters = myself.is(NodeFlag.MASTER) && other.is(NodeFlag.MASTER);
        if (bothMasters && epoch == myself.configEpoch && myself.id.compareTo(other.id) < 0) {
            topology.takeNewEpoch();
            context.verbose(
                    "WARNING: configEpoch collision with node " + other + ". configEpoch set to " + myself.configEpoch);
        }
    }

    /** Hears all the slots that another master says it serves. */
    void claimed(Node claimant, long epoch, BitSet slots) {
        if (slots.equals(claimant.slots) && !slots.intersects(topology.disowned)) {
            return;
        }
        topology.disowned.or(claimant.slots);
        BitSet kept = claimant.slots();
        kept.and(slots);
        topology.disowned.andNot(kept);

        Node leader = topology.myself.leader();
        BitSet lost = new BitSet();
        for (int slot = slots.nextSetBit(0); slot >= 0; slot = slots.nextSetBit(slot + 1)) {
            Node rival = topology.claimant(slot);
            // A slot that is being imported is left to the operator.
            if (!kept.get(slot) && !topology.isImporting(slot) && (rival == null || rival.configEpoch < epoch)) {
                lost.set(slot, leader.equals(topology.owner(slot)));
                topology.assign(slot, claimant);
            }
        }
        if (!lost.isEmpty()) {
            giveUp(lost, claimant, lost.equals(slots));
        }
    }

    void followHeir(Node heir) {
        context.notice("Configuration change detected. Reconfiguring myself as a replica of " + heir);
        follow(heir);
    }

    /** If the heir has exactly the slots that this shard has lost, there has been a failover. */
    private void giveUp(BitSet lost, Node heir, boolean isFailover) {
        Node myself = topology.myself;
        if (myself.leader().slotCount == 0 && (isFailover || context.policy().allowsReplicaMigration())) {
            followHeir(heir);
        } else if (myself.is(NodeFlag.MASTER)) {
            lost.stream().forEach(context.host()::deleteKeys);
        }
    }
}
