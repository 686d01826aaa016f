package io.aeredis.server.feature.replication;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.KeyspaceListener;
import io.aeredis.server.spi.Cron;
import io.aeredis.server.spi.FeatureContext;
import java.util.LinkedHashSet;
import java.util.Set;

/** Removes the keys to which clients of a writable replica have given an expiry. The master knows nothing of those. */
final class LocalExpiries implements KeyspaceListener {
    private record Key(Database database, Slice name) {}

    private final Set<Key> tracked = new LinkedHashSet<>();
    private final Keyspace keyspace;
    private final Dispatcher dispatcher;
    private final Cron cron;
    private final ReplicationSettings settings;
    private int unvisited;

    LocalExpiries(FeatureContext context, ReplicationSettings settings) {
        this.settings = settings;
        keyspace = context.keyspace();
        dispatcher = context.dispatcher();
        cron = context.cron();
    }

    void install(Info info, Role role) {
        keyspace.addListener(this);
        role.onRoleChange(this::refresh);
        settings.readOnly.watch(unused -> refresh());
        cron.add(this::sweep);
        info.add("stats", fields -> fields.put("slave_expires_tracked_keys", tracked.size()));
    }

    @Override
    public void keyEvent(Database database, Slice key, KeyEvent event) {
        if (event.equals(KeyEvent.EXPIRE) && !keyspace.isObeying() && !keyspace.isLoading()) {
            tracked.add(new Key(database, key.copy()));
        }
    }

    @Override
    public void flushing(Database database) {
        tracked.removeIf(key -> key.database().equals(database));
    }

    private void refresh() {
        boolean replica = settings.master.get().isPresent();
        keyspace.setHearsKeyEvents(this, replica && !settings.readOnly.get());
        if (!replica) {
            tracked.clear();
        }
    }

    private void sweep() {
        if (!tracked.isEmpty() && !keyspace.isLoading() && !keyspace.areWritesPaused()) {
            unvisited = tracked.size();
            dispatcher.runUnit(() -> cron.runSlice(this::visitNext));
        }
    }

    private boolean visitNext() {
        Key key = tracked.iterator().next();
        tracked.remove(key);
        long expiresAt = key.database().storedExpiry(key.name()).orElse(Entry.NO_EXPIRY);
        if (expiresAt != Entry.NO_EXPIRY && keyspace.hasPassed(expiresAt)) {
            // Opening it for writing removes it.
            key.database().write(key.name());
            keyspace.closeKeys();
        } else if (expiresAt != Entry.NO_EXPIRY) {
            tracked.add(key);
        }
        return --unvisited > 0;
    }
}
