package io.aeredis.server.feature.cluster.state;

import io.aeredis.ds.HashSlots;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.log.LogLevel;

/** Decides whether the cluster is up, as seen from this node. */
final class Health {
    /** A master that has just started may have been replaced, and waits to be told. */
    private static final long START_DELAY_MILLIS = 2000;

    private static final long MIN_REJOIN_DELAY_MILLIS = 500;
    private static final long MAX_REJOIN_DELAY_MILLIS = 5000;

    private final Context context;
    private long firstJudgedAt;
    private long inMinorityAt;
    private boolean up;

    Health(Context context) {
        this.context = context;
    }

    boolean isUp() {
        return up;
    }

    /** Returns whether the verdict has changed. */
    boolean judge() {
        long now = context.now();
        firstJudgedAt = firstJudgedAt == 0 ? now : firstJudgedAt;
        int served = 0;
        int reachable = 0;
        for (Node node : context.topology().nodes()) {
            served += node.is(NodeFlag.FAILED) ? 0 : node.slotCount;
            reachable += node.isVoter() && !node.seemsDown() ? 1 : 0;
        }
        boolean inMajority = reachable >= context.topology().majority();
        inMinorityAt = inMajority ? inMinorityAt : now;
        boolean works =
                inMajority && (served == HashSlots.COUNT || !context.policy().requiresFullCoverage());
        if (works == up || (works && mustWait(now))) {
            return false;
        }
        up = works;
        context.host().log(up ? LogLevel.NOTICE : LogLevel.WARNING, "Cluster state changed: " + (up ? "ok" : "fail"));
        return true;
    }

    private boolean mustWait(long now) {
        long rejoinDelay = Math.max(MIN_REJOIN_DELAY_MILLIS, Math.min(context.timeout(), MAX_REJOIN_DELAY_MILLIS));
        return context.myself().is(NodeFlag.MASTER)
                && (now - firstJudgedAt < START_DELAY_MILLIS || now - inMinorityAt < rejoinDelay);
    }
}
