package io.aeredis.server.dispatch;

import io.aeredis.server.command.Call;

/** A check that a request must pass before it runs. */
@FunctionalInterface
public interface Admission {
    /** The order of the checks, which decides the error that a request with several faults gets. */
    enum Stage {
        PROTECTED_COMMAND,
        AUTHENTICATION,
        ALLOWED_IN_TRANSACTION,
        DISK_ERRORS,
        SUBSCRIBER_CONTEXT,
        LOADING,
        QUEUEING,
        SNAPSHOT
    }

    /** Returns true to pass the request on, or false after answering it. Throwing a reply error rejects it. */
    boolean admit(Call call);
}
