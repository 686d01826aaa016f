package io.aeredis.server.spi;

import java.util.Optional;

/** This server's place in replication, for a feature that decides on roles itself. Use it on the loop only. */
public interface Replication {
    /** In place of a duration: what it would count from has never happened. */
    long NEVER = Long.MAX_VALUE;

    /** Where a master listens. */
    record Address(String host, int port) {
        @Override
        public String toString() {
            return host + ":" + port;
        }
    }

    /** How far a replica has come with its master, in the words of ROLE. */
    enum Link {
        /** The server is a master. */
        NONE,
        /** It waits to try again. */
        CONNECT,
        CONNECTING,
        HANDSHAKE,
        SYNC,
        CONNECTED
    }

    /**
     * Becomes a replica, or changes masters, resuming from the present offset if the master can. A server that is to
     * start as a replica calls this before {@link Lifecycle.Phase#LOAD}; it connects once it is ready.
     */
    void follow(Address master);

    /** Stops following, and keeps the data. The former master's other replicas can resume from this server. */
    void becomeMaster();

    Optional<Address> master();

    default boolean isReplica() {
        return master().isPresent();
    }

    /** Returns how much of the stream a master has produced, or a replica has applied; 0 if it has none to resume. */
    long offset();

    Link link();

    /** Returns 0 while the link is up, and {@link #NEVER} if it has not been since this master was chosen. */
    long linkDownMillis();

    /** Returns the time since anything came from this master, or {@link #NEVER}. */
    long silenceMillis();

    /** Adds what runs after the server has become a master or a replica, or has changed masters. */
    void onRoleChange(Runnable listener);

    /** Refuses REPLICAOF and FAILOVER from now on, with the errors of cluster mode. */
    void reserveForCluster();
}
