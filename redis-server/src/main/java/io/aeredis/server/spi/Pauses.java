package io.aeredis.server.spi;

/** Holds back clients' commands. Each purpose has a pause of its own, and the widest one applies. */
public interface Pauses {
    /** A duration for a pause that only {@link #resume} ends. */
    long UNTIL_RESUMED = Long.MAX_VALUE;

    /** Who has asked for a pause. */
    enum Purpose {
        CLIENT_COMMAND,
        FAILOVER,
        SHUTDOWN
    }

    /** What is held back. Either way nothing expires or is evicted, and replicas are served. */
    enum Scope {
        WRITES,
        ALL
    }

    /** Starts a pause after the running request. One that is under way can only get longer and wider. */
    void pause(Purpose purpose, Scope scope, long durationMillis);

    void resume(Purpose purpose);

    boolean isPaused(Purpose purpose);
}
