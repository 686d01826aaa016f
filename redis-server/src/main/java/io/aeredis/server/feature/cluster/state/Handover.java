package io.aeredis.server.feature.cluster.state;

/** The progress of a failover that an operator has asked for, on the replica and on its master. */
final class Handover {
    private static final long TIMEOUT_MILLIS = 5000;
    private static final long UNKNOWN = -1;

    private final Context context;
    private long deadline;
    private long finalOffset = UNKNOWN;
    private boolean ready;

    /** On the master, the replica that is to take over. */
    private Node successor;

    Handover(Context context) {
        this.context = context;
    }

    boolean isUnderWay() {
        return deadline != 0;
    }

    boolean isFor(Node replica) {
        return replica.equals(successor);
    }

    boolean holdsWrites() {
        return successor != null && context.host().areWritesPaused();
    }

    /** Starts on the replica. If {@code forced}, it does not wait to have all of its master's data. */
    void begin(boolean forced) {
        end();
        deadline = context.now() + TIMEOUT_MILLIS;
        ready = forced;
    }

    /** Starts on the master. The pause outlasts the attempt, so that no write can slip in before the news. */
    void yieldTo(Node replica) {
        deadline = context.now() + TIMEOUT_MILLIS;
        successor = replica;
        context.host().pauseWrites(2 * TIMEOUT_MILLIS);
        context.notice("Manual failover requested by replica " + replica + ".");
    }

    void masterHasPausedAt(long offset) {
        if (isUnderWay() && finalOffset == UNKNOWN) {
            finalOffset = offset;
            context.notice("Received replication offset for paused master manual failover: " + offset);
        }
    }

    /** Tells whether the replica may ask for votes. */
    boolean isReady() {
        if (!ready && finalOffset != UNKNOWN && finalOffset == context.host().replicationOffset()) {
            ready = true;
            context.notice("All master replication stream processed, manual failover can start.");
        }
        return ready;
    }

    void tick() {
        if (isUnderWay() && context.now() > deadline) {
            context.warning("Manual failover timed out.");
            end();
        }
    }

    void end() {
        if (successor != null) {
            context.host().resumeWrites();
        }
        successor = null;
        deadline = 0;
        finalOffset = UNKNOWN;
        ready = false;
    }
}
