package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.PacketType;
import java.util.Optional;

/** A master's side of an election. A refusal is not answered. */
final class Voter {
    private final Context context;
    private final Topology topology;
    private final Messenger messenger;

    Voter(Context context, Messenger messenger) {
        this.context = context;
        this.topology = context.topology();
        this.messenger = messenger;
    }

    void consider(Node candidate, Packet.Header request) {
        if (!topology.myself.isVoter()) {
            return;
        }
        Optional<String> objection = objection(candidate, request);
        if (objection.isPresent()) {
            context.warning("Failover auth denied to " + candidate + ": " + objection.get());
            return;
        }
        topology.lastVoteEpoch = topology.currentEpoch;
        topology.promised();
        candidate.master.votedAt = context.now();
        messenger.send(candidate, PacketType.VOTE, new Packet.Empty());
        context.notice("Failover auth granted to " + candidate + " for epoch " + topology.currentEpoch);
    }

    private Optional<String> objection(Node candidate, Packet.Header request) {
        Node master = candidate.master;
        if (request.currentEpoch() < topology.currentEpoch) {
            return Optional.of("reqEpoch (" + request.currentEpoch() + ") < curEpoch(" + topology.currentEpoch + ")");
        }
        if (topology.lastVoteEpoch >= topology.currentEpoch) {
            return Optional.of("already voted for epoch " + topology.currentEpoch);
        }
        if (master == null) {
            return Optional.of(candidate.is(NodeFlag.MASTER) ? "it is a master node" : "I don't know its master");
        }
        if (!master.is(NodeFlag.FAILED) && !request.forced()) {
            return Optional.of("its master is up");
        }
        // The last winner needs time to tell its siblings, or one of them would replace it at once.
        long wait = master.votedAt + 2 * context.timeout() - context.now();
        if (master.votedAt != 0 && wait > 0) {
            return Optional.of("can't vote about this master before " + wait + " milliseconds");
        }
        return Optional.ofNullable(topology.laterClaimant(request.slots(), request.configEpoch()))
                .map(owner -> "slot epoch (" + owner.configEpoch + ") > reqEpoch (" + request.configEpoch() + ")");
    }
}
