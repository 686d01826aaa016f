package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.Contact;

/** The settings of the state machine, which may change at any time. */
public interface Policy {
    long nodeTimeoutMillis();

    long pingIntervalMillis();

    /** Returns how old a replica's data may be if it is to replace its master unasked. */
    long maxDataAgeMillis();

    boolean allowsFailover();

    boolean allowsReplicaMigration();

    /** Returns how many working replicas a master keeps when others leave it for a master that has none. */
    long migrationBarrier();

    boolean requiresFullCoverage();

    /** Returns this node's ports, and its address if it is not to be learned from the links. */
    Contact announced();

    String hostname();

    String nodename();

    boolean securesBus();
}
