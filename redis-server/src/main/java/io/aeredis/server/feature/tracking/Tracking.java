package io.aeredis.server.feature.tracking;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.KeySpec;
import io.aeredis.server.dispatch.DispatchListener;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.feature.tracking.Tracker.Mode;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.KeyspaceListener;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Follows reads and changes, and sends the invalidations. */
final class Tracking implements KeyspaceListener, DispatchListener, ClientListener {
    final ReadKeys readKeys = new ReadKeys();
    final Broadcasts broadcasts = new Broadcasts();
    private final Map<Long, Tracker> trackers = new LinkedHashMap<>();
    private final Keyspace keyspace;
    private final Clients clients;
    private final Dispatcher dispatcher;

    Tracking(Keyspace keyspace, Clients clients, Dispatcher dispatcher) {
        this.keyspace = keyspace;
        this.clients = clients;
        this.dispatcher = dispatcher;
    }

    int clientCount() {
        return trackers.size();
    }

    Optional<Tracker> of(Client client) {
        return Optional.ofNullable(trackers.get(client.id()));
    }

    /** Returns the client that gets a client's invalidations: 0 for itself, and -1 if it is not tracking. */
    long redirectOf(Client client) {
        return of(client).map(tracker -> tracker.redirectId).orElse(-1L);
    }

    void enable(Client client, Set<Mode> modes, long redirectId, List<Slice> prefixes) {
        if (trackers.isEmpty()) {
            dispatcher.addListener(this);
        }
        Tracker tracker = trackers.computeIfAbsent(client.id(), unused -> new Tracker(client));
        keyspace.setHearsKeyEvents(this, true);
        tracker.modes = modes;
        tracker.redirectId = redirectId;
        setFlags(client, true, modes.contains(Mode.BCAST));
        if (modes.contains(Mode.BCAST)) {
            (prefixes.isEmpty() ? List.of(new Slice()) : prefixes).forEach(prefix -> broadcasts.add(tracker, prefix));
        }
    }

    @Override
    public void reset(Client client) {
        of(client).ifPresent(broadcasts::remove);
        if (trackers.remove(client.id()) != null && trackers.isEmpty()) {
            dispatcher.removeListener(this);
        }
        setFlags(client, false, false);
    }

    @Override
    public void executed(Call call) {
        Client client = call.client().caller();
        if (!client.is(ClientFlag.TRACKING)) {
            return;
        }
        Tracker tracker = trackers.get(client.id());
        // Of a script, the keys count that it reads, and not those that it declares.
        if (call.command().is(CommandFlag.READONLY)
                && !call.command().is(CommandFlag.NO_MANDATORY_KEYS)
                && tracker.remembersReads()) {
            for (KeySpec spec : call.command().keySpecs()) {
                spec.findKeys(call.args(), position -> readKeys.add(call.arg(position), client.id()));
            }
        }
        // The exception of CLIENT CACHING covers the next command, or the whole of the next transaction.
        if (call.mayBlock()
                && !client.is(ClientFlag.IN_TRANSACTION)
                && !call.command().name().startsWith("client|")) {
            tracker.exception = false;
        }
    }

    @Override
    public void keyEvent(Database database, Slice key, KeyEvent event) {
        if (trackers.isEmpty() && readKeys.keyCount() == 0) {
            keyspace.setHearsKeyEvents(this, false);
        } else if (event.modifiesKey()) {
            Client author = event.eventClass() == EventClass.EXPIRED ? null : dispatcher.currentClient();
            broadcasts.note(key, author);
            invalidate(key, author);
        }
    }

    @Override
    public void flushed() {
        trackers.values().forEach(tracker -> tracker.invalidate(null, clients));
        readKeys.clear();
    }

    /** Invalidates the oldest key if there are too many, and returns whether it did. */
    boolean evictBeyond(long maxKeys) {
        boolean tooMany = maxKeys > 0 && readKeys.keyCount() > maxKeys;
        if (tooMany) {
            invalidate(readKeys.oldest(), null);
        }
        return tooMany;
    }

    private void invalidate(Slice key, Client author) {
        for (Long id : readKeys.remove(key)) {
            Tracker tracker = trackers.get(id);
            if (tracker != null && !tracker.modes.contains(Mode.BCAST) && tracker.wantsChangeBy(author)) {
                tracker.invalidate(List.of(key), clients);
            }
        }
    }

    private static void setFlags(Client client, boolean tracking, boolean broadcast) {
        client.set(ClientFlag.TRACKING, tracking);
        client.set(ClientFlag.TRACKING_BROADCAST, broadcast);
        client.set(ClientFlag.TRACKING_BROKEN_REDIRECT, false);
    }
}
