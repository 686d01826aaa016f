package io.aeredis.server.feature.transaction;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.KeyIndex;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.KeyspaceListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** The keys that clients watch. A change to one marks its watchers {@link ClientFlag#WATCH_BROKEN}. */
final class Watches implements KeyspaceListener {
    /** A key that has expired counts as missing, whether or not it has been removed yet. */
    private record Watch(Client client, Database database, Slice key, boolean existed) {}

    private final Keyspace keyspace;
    private final KeyIndex<Watch> byKey = new KeyIndex<>();
    private final Map<Client, List<Watch>> byClient = new HashMap<>();

    Watches(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    void add(Client client, Slice key) {
        Watch watch = new Watch(client, client.database(), key.copy(), exists(client.database(), key));
        if (byKey.add(watch.database(), key, watch)) {
            byClient.computeIfAbsent(client, unused -> new ArrayList<>()).add(watch);
            client.holdName(key);
            keyspace.setHearsKeyEvents(this, true);
        }
    }

    boolean isBroken(Client client) {
        return client.is(ClientFlag.WATCH_BROKEN)
                || byClient.getOrDefault(client, List.of()).stream()
                        .anyMatch(watch -> watch.existed() && !exists(watch.database(), watch.key()));
    }

    void clear(Client client) {
        client.set(ClientFlag.WATCH_BROKEN, false);
        List<Watch> watches = byClient.remove(client);
        if (watches != null) {
            watches.forEach(watch -> client.releaseName(watch.key()));
            watches.forEach(watch -> byKey.remove(watch.database(), watch.key(), watch));
            keyspace.setHearsKeyEvents(this, !byKey.isEmpty());
        }
    }

    @Override
    public void keyEvent(Database database, Slice key, KeyEvent event) {
        if (event.modifiesKey()) {
            breakWatches(database, key, event.eventClass() != EventClass.EXPIRED);
        }
    }

    @Override
    public void flushing(Database database) {
        byKey.keys(database).forEach(key -> breakWatches(database, key, false));
    }

    @Override
    public void swapping(Database first, Database second) {
        if (!first.equals(second)) {
            byKey.keys(first).forEach(key -> breakWatches(first, key, exists(second, key)));
            byKey.keys(second).forEach(key -> breakWatches(second, key, exists(first, key)));
        }
    }

    private void breakWatches(Database database, Slice key, boolean alsoOfMissingKey) {
        for (Watch watch : byKey.get(database, key)) {
            if (alsoOfMissingKey || watch.existed()) {
                watch.client().set(ClientFlag.WATCH_BROKEN, true);
            }
        }
    }

    private boolean exists(Database database, Slice key) {
        OptionalLong expiry = database.storedExpiry(key);
        return expiry.isPresent() && (expiry.getAsLong() == Entry.NO_EXPIRY || expiry.getAsLong() >= keyspace.now());
    }
}
