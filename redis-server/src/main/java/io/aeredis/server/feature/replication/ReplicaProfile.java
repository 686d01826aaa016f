package io.aeredis.server.feature.replication;

/** What a client has said about itself with REPLCONF, before it asks for the data. */
final class ReplicaProfile {
    /** Null for the address of its connection. */
    String host;

    long port;
    boolean takesEndMark;
    boolean takesNewId;
    boolean wantsSnapshotOnly;
    boolean wantsKeys = true;
    boolean wantsLibraries = true;
    /** It has sent PSYNC, and so acknowledges what it gets. */
    boolean acknowledges;
}
