package io.aeredis.server.feature.cluster.wire;

/** The kinds of packets, in the order of their numbers. */
public enum PacketType {
    PING("ping"),
    PONG("pong"),
    MEET("meet"),
    FAIL("fail"),
    PUBLISH("publish"),
    VOTE_REQUEST("auth-req"),
    VOTE("auth-ack"),
    UPDATE("update"),
    MANUAL_FAILOVER("mfstart"),
    MODULE("module"),
    PUBLISH_TO_SHARD("publishshard");

    private final String label;

    PacketType(String label) {
        this.label = label;
    }

    /** Returns the name that CLUSTER INFO gives it. */
    public String label() {
        return label;
    }
}
