package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.PacketType;

/** Suspects the nodes that are silent, and declares them failed once most masters agree. */
final class Failures {
    /** In node timeouts: how long a report counts, and how long a failed master's replicas have to replace it. */
    private static final int PATIENCE = 2;

    private final Context context;
    private final Topology topology;
    private final Messenger messenger;

    Failures(Context context, Messenger messenger) {
        this.context = context;
        this.topology = context.topology();
        this.messenger = messenger;
    }

    void tick() {
        long now = context.now();
        boolean urgent = false;
        for (Node node : topology.nodes()) {
            // Any packet counts as a sign of life, since a pong may be stuck behind published messages.
            boolean silent = node.pingSentAt != 0 && now - Math.max(node.pingSentAt, node.heardAt) > context.timeout();
            if (silent && node.isPeer() && !node.is(NodeFlag.NO_ADDRESS) && !node.seemsDown()) {
                node.flags.add(NodeFlag.SUSPECTED);
                topology.stirred = true;
                condemnIfAgreed(node);
                urgent |= node.isVoter() && node.is(NodeFlag.SUSPECTED);
            }
        }
        if (urgent && topology.myself.isVoter()) {
            // The next regular heartbeat may be half a timeout away, and slots are out of service meanwhile.
            messenger.announce(node -> node.isVoter() && !node.seemsDown());
        }
    }

    /** Notes what a master says of a node. */
    void reported(Node reporter, Node node, boolean down) {
        if (down) {
            if (node.failureReports.put(reporter, context.now()) == null) {
                context.verbose("Node " + reporter + " reported node " + node + " as not reachable.");
            }
            condemnIfAgreed(node);
        } else if (node.failureReports.remove(reporter) != null) {
            context.verbose("Node " + reporter + " reported node " + node + " is back online.");
        }
    }

    int reportCount(Node node) {
        long oldest = context.now() - PATIENCE * context.timeout();
        node.failureReports.values().removeIf(time -> time < oldest);
        return node.failureReports.size();
    }

    /** Takes the word of a node that has seen a majority. */
    void declared(Node sender, Node node) {
        if (node != null && node.isPeer() && !node.is(NodeFlag.FAILED)) {
            context.notice("FAIL message received from " + sender + " about " + node);
            markFailed(node);
        }
    }

    void answered(Node node) {
        node.pongReceivedAt = context.now();
        node.pingSentAt = 0;
        if (node.flags.remove(NodeFlag.SUSPECTED)) {
            topology.changed();
        }
        boolean awaitsSuccessor = node.isVoter() && context.now() - node.failedAt <= PATIENCE * context.timeout();
        if (node.is(NodeFlag.FAILED) && !awaitsSuccessor) {
            context.notice("Clear FAIL state for node " + node + ": is reachable again.");
            node.flags.remove(NodeFlag.FAILED);
            topology.changed();
        }
    }

    private void condemnIfAgreed(Node node) {
        int own = topology.myself.is(NodeFlag.MASTER) ? 1 : 0;
        if (node.is(NodeFlag.SUSPECTED) && reportCount(node) + own >= topology.majority()) {
            context.notice("Marking node " + node + " as failing (quorum reached).");
            markFailed(node);
            messenger.broadcast(PacketType.FAIL, new Packet.Failure(node.id), other -> true);
        }
    }

    private void markFailed(Node node) {
        node.flags.remove(NodeFlag.SUSPECTED);
        node.flags.add(NodeFlag.FAILED);
        node.failedAt = context.now();
        topology.changed();
    }
}
