package io.aeredis.server.feature.memory;

import io.aeredis.ds.Entry;
import io.aeredis.ds.EvictionPool;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Counter;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.FeatureContext;

/** Chooses keys by the policy, and removes them. */
final class Evictor {
    /** How many keys in a row are passed over because a snapshot would first have to save a huge value. */
    private static final int MAX_PASSED_OVER = 32;

    private final Keyspace keyspace;
    private final Database[] databases;
    private final Entry victim;
    private final Counter evicted;
    private final Setting<Policy> policy;
    private final Setting<Long> samples;
    private EvictionPool pool;
    private boolean expiringOnly;
    private int lastRandomDatabase;

    Evictor(FeatureContext context) {
        keyspace = context.keyspace();
        databases = keyspace.databases().toArray(new Database[0]);
        victim = new Entry(keyspace.storage());
        evicted = context.info().counter("evicted_keys");
        Config config = context.config();
        policy = config.setting("maxmemory-policy", SettingTypes.oneOf(Policy.class), "noeviction")
                .describedAs("Which keys are evicted at the memory limit.")
                .watch(this::adopt);
        samples = config.setting("maxmemory-samples", SettingTypes.integer(1, Integer.MAX_VALUE), "5")
                .describedAs("How many keys of each database are looked at, at least, for each eviction.");
        config.setting("lfu-log-factor", SettingTypes.integer(0, Integer.MAX_VALUE), "10")
                .describedAs("The higher it is, the more uses it takes to raise a key's frequency.")
                .watch(keyspace.usage()::setLogFactor);
        config.setting("lfu-decay-time", SettingTypes.integer(0, Integer.MAX_VALUE), "1")
                .describedAs("The minutes without a use that lower a key's frequency by one; 0 for never.")
                .watch(keyspace.usage()::setDecayMinutes);
        context.info().add("memory", fields -> fields.put("maxmemory_policy", policy.text()));
    }

    /** Returns false if the policy allows no key to go. */
    boolean evictOne() {
        if (policy.get() == Policy.NOEVICTION) {
            return false;
        }
        Database database = choose();
        for (int i = 0; database != null && i < MAX_PASSED_OVER && keyspace.isSlowToRemove(victim); i++) {
            database = choose();
        }
        if (database != null) {
            database.evict(victim);
            evicted.increment();
        }
        return database != null;
    }

    private void adopt(Policy chosen) {
        keyspace.usage().setMeasure(chosen.measure());
        expiringOnly = chosen.isExpiringOnly();
        pool = new EvictionPool(
                keyspace.storage(), index -> databases[index].table(), expiringOnly, chosen.ranking(keyspace.usage()));
    }

    /** Points {@link #victim} at a key and returns its database, or returns null. */
    private Database choose() {
        return policy.get().isRandom() ? chooseAtRandom() : chooseBest();
    }

    private Database chooseAtRandom() {
        for (int i = 0; i < databases.length; i++) {
            lastRandomDatabase = (lastRandomDatabase + 1) % databases.length;
            Database database = databases[lastRandomDatabase];
            if (hasCandidates(database) && database.table().random(expiringOnly, victim)) {
                return database;
            }
        }
        return null;
    }

    private Database chooseBest() {
        while (sampleAll()) {
            int index = pool.takeBest(victim);
            if (index != EvictionPool.NONE) {
                return databases[index];
            }
        }
        return null;
    }

    private boolean sampleAll() {
        boolean found = false;
        for (Database database : databases) {
            if (hasCandidates(database)) {
                pool.sample(database.index(), samples.get());
                found = true;
            }
        }
        return found;
    }

    private boolean hasCandidates(Database database) {
        return (expiringOnly
                        ? database.table().expiringSize()
                        : database.table().size())
                > 0;
    }
}
