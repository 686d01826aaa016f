package io.aeredis.server.feature.upkeep;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * Removes expired keys and hash fields that nobody asks for. It walks the keys that have either a sample at a time, and
 * stays with a database for as long as more than a tenth of a sample had something to remove.
 */
final class ActiveExpiry {
    private static final int SAMPLE_SIZE = 128;
    private static final int FIELDS_PER_STEP = 1024;
    private static final int TOLERATED_PERCENT = 10;
    private static final double NEW_SAMPLE_WEIGHT = 0.02;

    private static final class Progress {
        long keyCursor;
        long hashCursor;
        double averageTtlMillis;
        double staleShare;
    }

    private final Keyspace keyspace;
    private final Setting<Long> effort;
    private final Progress[] progress;
    private final List<Slice> due = new ArrayList<>();
    private int current;
    private int sampled;
    private double ttlSumMillis;

    ActiveExpiry(Keyspace keyspace, Config config) {
        effort = config.setting("active-expire-effort", SettingTypes.integer(1, TOLERATED_PERCENT), "1")
                .describedAs("How hard expired keys are sought out: 1 lets 10% of them linger, and 10 lets 1%.");
        this.keyspace = keyspace;
        this.progress = new Progress[keyspace.databases().size()];
        Arrays.setAll(progress, unused -> new Progress());
    }

    /** Returns a running estimate from the samples, or 0 before there is one. */
    long averageTtlMillis(Database database) {
        return database.table().expiringSize() == 0 ? 0 : (long) progress[database.index()].averageTtlMillis;
    }

    /** Estimates, from the samples, what share of the keys with an expiry have outlived it. */
    double staleShare() {
        double stale = 0;
        long expiring = 0;
        for (Database database : keyspace.databases()) {
            stale += progress[database.index()].staleShare
                    * (double) database.table().expiringSize();
            expiring += database.table().expiringSize();
        }
        return stale / (double) Math.max(expiring, 1);
    }

    /** Takes one sample of keys and one of hashes. Returns false when that ends a round over all databases. */
    boolean step() {
        Database database = keyspace.database(current);
        boolean moreKeys = expireKeys(database, progress[current]);
        boolean moreFields = expireFields(database, progress[current]);
        if (moreKeys || moreFields) {
            return true;
        }
        current = (current + 1) % progress.length;
        return current != 0;
    }

    private boolean expireKeys(Database database, Progress walk) {
        if (database.table().expiringSize() == 0) {
            walk.averageTtlMillis = 0;
            walk.staleShare = 0;
            return false;
        }
        ttlSumMillis = 0;
        walk.keyCursor = sample(walk.keyCursor, cursor -> database.table().scanExpiring(cursor, this::lookAtKey));
        for (Slice key : due) {
            database.peek(key);
            keyspace.closeKeys();
        }
        walk.staleShare += ((double) due.size() / Math.max(sampled, 1) - walk.staleShare) * NEW_SAMPLE_WEIGHT;
        if (sampled > due.size()) {
            double average = ttlSumMillis / (sampled - due.size());
            walk.averageTtlMillis +=
                    (average - walk.averageTtlMillis) * (walk.averageTtlMillis == 0 ? 1 : NEW_SAMPLE_WEIGHT);
        }
        return isWorthAnotherSample();
    }

    private boolean expireFields(Database database, Progress walk) {
        if (database.table().withExpiringFieldsSize() == 0) {
            return false;
        }
        long next =
                sample(walk.hashCursor, cursor -> database.table().scanWithExpiringFields(cursor, this::lookAtHash));
        int budget = FIELDS_PER_STEP;
        for (Slice key : due) {
            budget -= database.expireFields(key, budget);
            keyspace.closeKeys();
            if (budget == 0) {
                // The cursor stays, so that the next step goes on with these hashes.
                return true;
            }
        }
        walk.hashCursor = next;
        return isWorthAnotherSample();
    }

    private long sample(long from, LongUnaryOperator scanStep) {
        sampled = 0;
        due.clear();
        long cursor = from;
        do {
            cursor = scanStep.applyAsLong(cursor);
        } while (cursor != 0 && sampled < SAMPLE_SIZE);
        return cursor;
    }

    private boolean isWorthAnotherSample() {
        return due.size() * 100L > sampled * (TOLERATED_PERCENT + 1 - effort.get());
    }

    private void lookAtKey(Entry entry) {
        sampled++;
        if (keyspace.hasExpired(entry)) {
            due.add(entry.key().copy());
        } else {
            ttlSumMillis += (double) (entry.expiresAt() - keyspace.now());
        }
    }

    private void lookAtHash(Entry entry) {
        sampled++;
        long firstExpiry = ((HashValue) entry.value()).firstExpiry();
        // A hash with no expiring field left is visited too, which takes it off the list.
        if (firstExpiry < keyspace.now() || firstExpiry == Long.MAX_VALUE) {
            due.add(entry.key().copy());
        }
    }
}
