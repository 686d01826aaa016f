package io.aeredis.server.feature.sentinel.machine;

import java.util.Comparator;
import java.util.Optional;

/** Picks the replica to promote. */
final class ReplicaChoice {
    private static final int PING_PERIODS_OF_VALIDITY = 5;
    private static final int INFO_PERIODS_OF_VALIDITY = 3;
    private static final int DOWN_PERIODS_WITHOUT_MASTER = 10;

    private ReplicaChoice() {}

    /** Prefers the lowest priority, then the most data, then the lowest run id. */
    static Optional<Server> best(Group group) {
        return group.replicas().stream()
                .filter(replica -> isFit(group, replica))
                .min(Comparator.<Server>comparingLong(replica -> replica.info().priority())
                        .thenComparingLong(replica -> -replica.info().offset())
                        .thenComparing(Server::runId, String.CASE_INSENSITIVE_ORDER));
    }

    private static boolean isFit(Group group, Server replica) {
        Server master = group.master();
        long recently = PING_PERIODS_OF_VALIDITY * group.sentinel.number(Option.PING_PERIOD);
        long infoValidity =
                master.isDown() ? recently : INFO_PERIODS_OF_VALIDITY * group.sentinel.number(Option.INFO_PERIOD);
        long maxLinkDown = DOWN_PERIODS_WITHOUT_MASTER * group.downAfterMillis()
                + (master.isDown() ? master.sinceDownMillis() : 0);
        return !replica.isDown()
                && replica.isConnected()
                && replica.link.sinceAvailableMillis() <= recently
                && replica.hasInfoWithin(infoValidity)
                && replica.info().priority() != 0
                && replica.info().linkDownMillis() <= maxLinkDown;
    }
}
