package io.aeredis.server.keyspace;

import java.util.Locale;

/** The causes of a removal that each have a lazyfree setting. */
public enum LazyFree {
    EVICTION("Whether evictions are propagated as UNLINK. Their large values are always freed in slices."),
    EXPIRE("Whether expiries are propagated as UNLINK. Their large values are always freed in slices."),
    SERVER_DEL("Whether a large value that a command overwrites is freed in slices."),
    USER_DEL("Whether DEL acts as UNLINK."),
    USER_FLUSH("Whether FLUSHDB and FLUSHALL act as with ASYNC unless told otherwise.");

    private final String description;

    LazyFree(String description) {
        this.description = description;
    }

    public String settingName() {
        return "lazyfree-lazy-" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String description() {
        return description;
    }
}
