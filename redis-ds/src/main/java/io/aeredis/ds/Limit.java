package io.aeredis.ds;

/** The thresholds at which values change their encoding, with Redis's defaults. */
public enum Limit {
    HASH_MAX_LISTPACK_ENTRIES(512),
    HASH_MAX_LISTPACK_VALUE(64),
    LIST_MAX_LISTPACK_SIZE(-2),
    LIST_COMPRESS_DEPTH(0),
    /** The size above which a list element gets a node of its own. */
    LIST_PACKED_THRESHOLD(1 << 30),
    SET_MAX_INTSET_ENTRIES(512),
    SET_MAX_LISTPACK_ENTRIES(128),
    SET_MAX_LISTPACK_VALUE(64),
    ZSET_MAX_LISTPACK_ENTRIES(128),
    ZSET_MAX_LISTPACK_VALUE(64),
    STREAM_NODE_MAX_BYTES(4096),
    STREAM_NODE_MAX_ENTRIES(100),
    HLL_SPARSE_MAX_BYTES(3000);

    private final long defaultValue;

    Limit(long defaultValue) {
        this.defaultValue = defaultValue;
    }

    public long defaultValue() {
        return defaultValue;
    }
}
