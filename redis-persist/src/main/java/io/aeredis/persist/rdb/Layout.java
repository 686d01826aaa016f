package io.aeredis.persist.rdb;

import java.io.IOException;

/** The ways in which a value can be stored. The format calls them types. */
enum Layout {
    STRING(0),
    LIST(1),
    SET(2),
    ZSET_TEXT_SCORES(3),
    HASH(4),
    ZSET(5),
    MODULE_PRERELEASE(6),
    MODULE(7),
    HASH_ZIPMAP(9),
    LIST_ZIPLIST(10),
    SET_INTSET(11),
    ZSET_ZIPLIST(12),
    HASH_ZIPLIST(13),
    LIST_OF_ZIPLISTS(14),
    STREAM(15),
    HASH_LISTPACK(16),
    ZSET_LISTPACK(17),
    LIST_OF_NODES(18),
    STREAM_WITH_COUNTERS(19),
    SET_LISTPACK(20),
    STREAM_WITH_ACTIVITY(21),
    HASH_EXPIRING_PRERELEASE(22),
    HASH_LISTPACK_EXPIRING_PRERELEASE(23),
    HASH_EXPIRING(24),
    HASH_LISTPACK_EXPIRING(25);

    /** Marks a node of {@link #LIST_OF_NODES} that is one element. */
    static final int PLAIN_NODE = 1;

    /** Marks a node of {@link #LIST_OF_NODES} that is a listpack. */
    static final int PACKED_NODE = 2;

    private static final Layout[] BY_CODE = new Layout[1 << Byte.SIZE];

    static {
        for (Layout layout : values()) {
            BY_CODE[layout.code] = layout;
        }
    }

    final int code;

    Layout(int code) {
        this.code = code;
    }

    static Layout of(int code) throws IOException {
        if (BY_CODE[code] == null) {
            throw new IOException("unknown type of value " + code);
        }
        return BY_CODE[code];
    }
}
