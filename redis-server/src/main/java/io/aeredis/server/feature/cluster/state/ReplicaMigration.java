package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.NodeFlag;

/** Moves this replica to a master whose own have all failed, if it can be spared. */
final class ReplicaMigration {
    /** A master that has just been elected gets this long for its former siblings to follow it. */
    private static final long DELAY_MILLIS = 5000;

    private final Context context;
    private final Topology topology;
    private final Roles roles;

    ReplicaMigration(Context context, Roles roles) {
        this.context = context;
        this.topology = context.topology();
        this.roles = roles;
    }

    void tick() {
        Node target = null;
        for (Node node : topology.nodes()) {
            if (!isOrphan(node)) {
                node.orphanedAt = 0;
            } else if (node.orphanedAt == 0) {
                node.orphanedAt = context.now();
            } else if (target == null && context.now() - node.orphanedAt > DELAY_MILLIS) {
                target = node;
            }
        }
        if (target != null && context.policy().allowsReplicaMigration() && isFirstToGo()) {
            context.notice("Migrating to orphaned master " + target.id);
            roles.follow(target);
        }
    }

    private static boolean isOrphan(Node node) {
        return node.isVoter() && !node.is(NodeFlag.FAILED) && node.is(NodeFlag.WANTS_REPLICA) && strength(node) == 0;
    }

    /** So that only one moves, it is the one with the least id among those of the best-served masters. */
    private boolean isFirstToGo() {
        Node myself = topology.myself;
        long answering = myself.master.replicas.stream()
                .filter(replica -> !replica.seemsDown())
                .count();
        long strength = strength(myself.master);
        if (answering <= context.policy().migrationBarrier() || strength < 2 || myself.master.is(NodeFlag.FAILED)) {
            return false;
        }
        return topology.nodes().stream()
                .filter(node -> node.master != null && !node.is(NodeFlag.FAILED) && !node.master.is(NodeFlag.FAILED))
                .noneMatch(rival -> strength(rival.master) > strength
                        || (strength(rival.master) == strength && rival.id.compareTo(myself.id) < 0));
    }

    private static int strength(Node master) {
        int working = 0;
        for (Node replica : master.replicas) {
            working += replica.is(NodeFlag.FAILED) ? 0 : 1;
        }
        return working;
    }
}
