package io.aeredis.server.keyspace;

import io.aeredis.ds.bytes.Slice;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Finds the clients, or anything else, that wait on a key of a database, in the order in which they came. */
public final class KeyIndex<T> {
    private final Map<Database, Map<Slice, Set<T>>> byDatabase = new HashMap<>();

    public boolean isEmpty() {
        return byDatabase.isEmpty();
    }

    /** Returns false if the item was there already. */
    public boolean add(Database database, Slice key, T item) {
        return byDatabase
                .computeIfAbsent(database, unused -> new HashMap<>())
                .computeIfAbsent(key.copy(), unused -> new LinkedHashSet<>())
                .add(item);
    }

    public void remove(Database database, Slice key, T item) {
        Set<T> items = get(database, key);
        if (items.contains(item) && items.remove(item) && items.isEmpty()) {
            Map<Slice, Set<T>> keys = byDatabase.get(database);
            keys.remove(key);
            if (keys.isEmpty()) {
                byDatabase.remove(database);
            }
        }
    }

    /** Returns a live view, which the caller must not change. */
    public Set<T> get(Database database, Slice key) {
        Map<Slice, Set<T>> keys = byDatabase.get(database);
        return keys == null ? Set.of() : keys.getOrDefault(key, Set.of());
    }

    /** Returns a live view, which the caller must not change. */
    public Set<Slice> keys(Database database) {
        return byDatabase.getOrDefault(database, Map.of()).keySet();
    }

    public long keyCount(Predicate<T> wanted) {
        return byDatabase.values().stream()
                .flatMap(keys -> keys.values().stream())
                .filter(items -> items.stream().anyMatch(wanted))
                .count();
    }
}
