package io.aeredis.server.feature.memory;

import io.aeredis.ds.EvictionPool;
import io.aeredis.server.keyspace.KeyUsage;

/** The values of {@code maxmemory-policy}. */
enum Policy {
    VOLATILE_LRU,
    VOLATILE_LFU,
    VOLATILE_RANDOM,
    VOLATILE_TTL,
    ALLKEYS_LRU,
    ALLKEYS_LFU,
    ALLKEYS_RANDOM,
    NOEVICTION;

    boolean isExpiringOnly() {
        return this == VOLATILE_LRU || this == VOLATILE_LFU || this == VOLATILE_RANDOM || this == VOLATILE_TTL;
    }

    boolean isRandom() {
        return this == VOLATILE_RANDOM || this == ALLKEYS_RANDOM;
    }

    KeyUsage.Measure measure() {
        return switch (this) {
            case VOLATILE_LRU, ALLKEYS_LRU -> KeyUsage.Measure.RECENCY;
            case VOLATILE_LFU, ALLKEYS_LFU -> KeyUsage.Measure.FREQUENCY;
            default -> KeyUsage.Measure.NONE;
        };
    }

    EvictionPool.Ranking ranking(KeyUsage usage) {
        return switch (measure()) {
            case RECENCY -> (access, expiresAt) -> usage.idleSeconds(access);
            case FREQUENCY -> (access, expiresAt) -> -usage.frequency(access);
            case NONE -> (access, expiresAt) -> -expiresAt;
        };
    }
}
