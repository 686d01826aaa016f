package io.aeredis.persist.rdb;

/** The versions of the format that brought something new. */
final class Version {
    static final int OLDEST = 1;
    static final int CHECKSUMS = 5;

    /** Redis 5 and 6, and the oldest that is written. */
    static final int STREAMS = 9;

    /** Redis 7.0: listpacks in place of ziplists, functions, and the counters of streams. */
    static final int LISTPACKS = 10;

    /** Redis 7.2: sets in listpacks, and the time at which a consumer was active. */
    static final int PACKED_SETS = 11;

    /** Redis 7.4, and the newest that is known. */
    static final int EXPIRING_FIELDS = 12;

    static final String MAGIC = "REDIS";
    static final int DIGITS = 4;

    private Version() {}

    /** Returns the version to write, given the one that was asked for, or 0. */
    static int choose(int wanted, boolean hasExpiringFields) {
        if (wanted == 0) {
            return hasExpiringFields ? EXPIRING_FIELDS : PACKED_SETS;
        }
        if (wanted < STREAMS || wanted > EXPIRING_FIELDS) {
            throw new IllegalArgumentException("RDB version " + wanted + " cannot be written");
        }
        return wanted;
    }

    static boolean isReadable(int version) {
        return version >= OLDEST && version <= EXPIRING_FIELDS;
    }
}
