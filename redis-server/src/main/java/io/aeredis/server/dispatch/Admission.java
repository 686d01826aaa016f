package io.aeredis.server.dispatch;

import io.aeredis.server.command.Call;

/** A check that a request must pass before it runs. */
@FunctionalInterface
public interface Admission {
    /** The order of the checks, which decides the error that a request with several faults gets. */
    enum Stage {
        FILTER,
        PROTECTED_COMMAND,
        AUTHENTICATION,
        ALLOWED_IN_TRANSACTION,
        PERMISSION,
        CLUSTER,
        MEMORY,
        DISK_ERRORS,
        REPLICA_COUNT,
        READ_ONLY_REPLICA,
        SUBSCRIBER_CONTEXT,
        STALE_REPLICA,
        LOADING,
        BUSY,
        REPLICA_LINK,
        MONITORING,
        PAUSE,
        QUEUEING,
        SNAPSHOT
    }

    /** Turns a check on and off. Every request pays for each that is on. */
    @FunctionalInterface
    interface Switch {
        void set(boolean on);
    }

    /** Returns true to pass the request on, or false after answering it. Throwing a reply error rejects it. */
    boolean admit(Call call);
}
