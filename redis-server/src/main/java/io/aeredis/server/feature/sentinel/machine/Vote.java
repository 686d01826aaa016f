package io.aeredis.server.feature.sentinel.machine;

/** Whom a Sentinel has chosen to lead the failover of one master in one epoch. */
public record Vote(String leader, long epoch) {
    /** In place of a leader: none was asked for, or it is forgotten. */
    static final String NOBODY = "*";

    static final Vote NONE = new Vote(NOBODY, 0);

    /** The epoch stays, so that it gets no second vote. */
    Vote forgotten() {
        return new Vote(NOBODY, epoch);
    }
}
