package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.PacketType;
import java.util.HashSet;
import java.util.Set;

/** A replica's attempts to be elected in its master's place. */
final class Election {
    /** Time for the news of the failure to reach the voters. As much again is added at random, to break ties. */
    private static final int DELAY_MILLIS = 500;

    /** A replica waits this long for each sibling that has more data. */
    private static final long DELAY_PER_RANK_MILLIS = 1000;

    private static final long MIN_DURATION_MILLIS = 2000;
    private static final long COMPLAINT_PERIOD_MILLIS = 10_000;

    private final Context context;
    private final Topology topology;
    private final Messenger messenger;
    private final Handover handover;
    private final Roles roles;
    private final Set<Node> votes = new HashSet<>();

    /** The master that the present attempt is to replace. */
    private Node incumbent;

    private long startsAt;
    private int rank;

    /** 0 until the votes have been asked for. */
    private long epoch;

    private long complainedAt;

    Election(Context context, Messenger messenger, Handover handover, Roles roles) {
        this.context = context;
        this.topology = context.topology();
        this.messenger = messenger;
        this.handover = handover;
        this.roles = roles;
    }

    /** Drops the present attempt, so that the next need not wait. */
    void abandon() {
        incumbent = null;
        epoch = 0;
    }

    void voteReceived(Node voter, long voteEpoch) {
        if (epoch != 0 && voteEpoch >= epoch && voter.isVoter()) {
            votes.add(voter);
            advance();
        }
    }

    void advance() {
        Node master = topology.myself.master;
        boolean manual = handover.isReady();
        if (master == null || master.slotCount == 0 || !(manual || mayStandAgainst(master))) {
            return;
        }
        long duration = Math.max(2 * context.timeout(), MIN_DURATION_MILLIS);
        if (!master.equals(incumbent) || context.now() - startsAt > 2 * duration) {
            schedule(master, manual);
        } else if (epoch == 0 && !manual) {
            yieldToBetterSiblings();
        }
        long age = context.now() - startsAt;
        if (age > duration) {
            complain("Failover attempt expired.");
        } else if (epoch != 0 && votes.size() >= topology.majority()) {
            win();
        } else if (epoch == 0 && age >= 0) {
            askForVotes();
        }
    }

    private boolean mayStandAgainst(Node master) {
        if (!master.is(NodeFlag.FAILED) || !context.policy().allowsFailover()) {
            return false;
        }
        // It has taken the node timeout to notice the failure, which says nothing against this replica.
        boolean fresh = context.host().dataAgeMillis() - context.timeout()
                <= context.policy().maxDataAgeMillis();
        if (!fresh) {
            complain("Disconnected from master for longer than allowed. "
                    + "Please check the 'cluster-replica-validity-factor' configuration option.");
        }
        return fresh;
    }

    private void schedule(Node master, boolean manual) {
        incumbent = master;
        epoch = 0;
        votes.clear();
        rank = manual ? 0 : currentRank();
        long delay = manual ? 0 : DELAY_MILLIS + topology.random.nextInt(DELAY_MILLIS) + rank * DELAY_PER_RANK_MILLIS;
        startsAt = context.now() + delay;
        context.notice("Start of election delayed for " + delay + " milliseconds (rank #" + rank + ", offset "
                + context.host().replicationOffset() + ").");
        messenger.announce(node -> master.equals(node.master));
    }

    private void yieldToBetterSiblings() {
        int newRank = currentRank();
        if (newRank > rank) {
            long delay = (newRank - rank) * DELAY_PER_RANK_MILLIS;
            startsAt += delay;
            rank = newRank;
            context.notice("Replica rank updated to #" + rank + ", added " + delay + " milliseconds of delay.");
        }
    }

    private int currentRank() {
        long offset = context.host().replicationOffset();
        return (int) incumbent.replicas.stream()
                .filter(sibling -> sibling.isPeer() && !sibling.is(NodeFlag.NO_FAILOVER) && sibling.offset > offset)
                .count();
    }

    private void askForVotes() {
        epoch = ++topology.currentEpoch;
        topology.promised();
        context.notice("Starting a failover election for epoch " + epoch + ".");
        messenger.broadcast(PacketType.VOTE_REQUEST, new Packet.Empty(), node -> true);
    }

    private void win() {
        context.notice("Failover election won: I'm the new master.");
        topology.myself.configEpoch = Math.max(topology.myself.configEpoch, epoch);
        context.notice("configEpoch set to " + topology.myself.configEpoch + " after successful failover");
        abandon();
        roles.replaceMaster();
    }

    private void complain(String obstacle) {
        if (context.now() - complainedAt >= COMPLAINT_PERIOD_MILLIS) {
            complainedAt = context.now();
            context.notice("Currently unable to failover: " + obstacle);
        }
    }
}
