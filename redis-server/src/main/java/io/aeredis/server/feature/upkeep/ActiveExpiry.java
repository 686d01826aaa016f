package io.aeredis.server.feature.upkeep;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.List;

/**
 * Removes expired keys that nobody asks for. It walks the keys that have an expiry a sample at a time, and stays with a
 * database for as long as more than a tenth of a sample had expired.
 */
final class ActiveExpiry {
    private static final int SAMPLE_SIZE = 128;
    private static final int TOLERATED_PERCENT = 10;
    private static final double NEW_SAMPLE_WEIGHT = 0.02;

    private final Keyspace keyspace;
    private final long[] cursors;
    private final double[] averageTtlMillis;
    private final List<Slice> expired = new ArrayList<>();
    private int current;
    private int sampled;
    private double ttlSumMillis;

    ActiveExpiry(Keyspace keyspace) {
        this.keyspace = keyspace;
        this.cursors = new long[keyspace.databases().size()];
        this.averageTtlMillis = new double[cursors.length];
    }

    /** Returns a running estimate from the samples, or 0 before there is one. */
    long averageTtlMillis(Database database) {
        return database.table().expiringSize() == 0 ? 0 : (long) averageTtlMillis[database.index()];
    }

    /** Takes one sample. Returns false when that ends a round over all databases. */
    boolean step() {
        Database database = keyspace.database(current);
        if (database.table().expiringSize() == 0) {
            averageTtlMillis[current] = 0;
        } else if (expireSample(database)) {
            return true;
        }
        current = (current + 1) % cursors.length;
        return current != 0;
    }

    private boolean expireSample(Database database) {
        sampled = 0;
        ttlSumMillis = 0;
        expired.clear();
        do {
            cursors[current] = database.table().scanExpiring(cursors[current], this::look);
        } while (cursors[current] != 0 && sampled < SAMPLE_SIZE);
        for (Slice key : expired) {
            database.peek(key);
            keyspace.closeKeys();
        }
        if (sampled > expired.size()) {
            double average = ttlSumMillis / (sampled - expired.size());
            double weight = averageTtlMillis[current] == 0 ? 1 : NEW_SAMPLE_WEIGHT;
            averageTtlMillis[current] += (average - averageTtlMillis[current]) * weight;
        }
        return sampled == 0 || expired.size() * 100 > sampled * TOLERATED_PERCENT;
    }

    private void look(Entry entry) {
        sampled++;
        if (keyspace.hasExpired(entry)) {
            expired.add(entry.key().copy());
        } else {
            ttlSumMillis += (double) (entry.expiresAt() - keyspace.now());
        }
    }
}
