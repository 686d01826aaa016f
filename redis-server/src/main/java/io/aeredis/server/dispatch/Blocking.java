package io.aeredis.server.dispatch;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.Timer;
import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Wait;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.KeyIndex;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.KeyspaceListener;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Clients that wait for keys. After each unit, the waiters on the keys that changed run their commands again, first
 * come, first served. One that blocks again keeps its place and its deadline.
 */
public final class Blocking {
    /** Says why a client may no longer wait for a key, or returns null if it may. */
    @FunctionalInterface
    public interface Refusal {
        ReplyError of(Client client, Command command, Slice firstKey);
    }

    private static final class Waiter {
        final Client client;
        final Command command;
        final Arguments request;
        final Wait wait;
        Timer timeout;
        /** The time that its command has run so far. */
        long spentNanos;

        Waiter(Call call) {
            client = call.client();
            command = call.command();
            request = call.args().copy();
            wait = call.waitingFor();
        }
    }

    private record ReadyKey(Database database, Slice key) {}

    private final Dispatcher dispatcher;
    private final Keyspace keyspace;
    private final Clients clients;
    private final EventLoop loop;
    private final Map<Client, Waiter> waiters = new HashMap<>();
    private final KeyIndex<Waiter> byKey = new KeyIndex<>();
    private final Set<ReadyKey> ready = new LinkedHashSet<>();
    private final KeyspaceListener changes = new ChangeListener();
    private int wakingWhenGone;

    Blocking(Dispatcher dispatcher, Keyspace keyspace, Clients clients, EventLoop loop, Info info) {
        this.dispatcher = dispatcher;
        this.keyspace = keyspace;
        this.clients = clients;
        this.loop = loop;
        keyspace.addListener(changes);
        clients.addListener(new ClientListener() {
            @Override
            public void reset(Client client) {
                forget(client);
            }
        });
        info.add(
                "clients",
                fields -> fields.put(
                                "blocked_clients",
                                waiters.size() + dispatcher.parking().pausedCount())
                        .put(
                                "clients_in_timeout_table",
                                waiters.values().stream()
                                        .filter(waiter -> waiter.timeout != null)
                                        .count())
                        .put("total_blocking_keys", byKey.keyCount(waiter -> true))
                        .put("total_blocking_keys_on_nokey", byKey.keyCount(waiter -> waiter.wait.wakesWhenGone())));
    }

    /**
     * Ends a client's wait with an error, or as a timeout does if that is null. Returns false if it was not blocked.
     */
    public boolean unblock(Client client, ReplyError error) {
        Waiter waiter = forget(client);
        if (waiter == null) {
            return false;
        }
        long mark = client.reply().buffer().size();
        if (error == null) {
            waiter.wait.onTimeout().accept(client.reply());
        } else {
            dispatcher.sendError(client, error);
        }
        dispatcher.endReply(client, mark);
        dispatcher.times().finished(client, waiter.command, waiter.request, waiter.spentNanos, error != null);
        clients.resume(client);
        return true;
    }

    /** Ends the waits for keys that are refused now. */
    public void unblockRefused(Refusal refusal) {
        for (Waiter waiter : List.copyOf(waiters.values())) {
            List<Slice> keys = waiter.wait.keys();
            ReplyError error = keys.isEmpty() ? null : refusal.of(waiter.client, waiter.command, keys.get(0));
            if (error != null) {
                unblock(waiter.client, error);
            }
        }
    }

    void afterRequest(Call call) {
        Client client = call.client();
        boolean waits = call.waitingFor() != null;
        if (waits && !client.is(ClientFlag.BLOCKED)) {
            enlist(new Waiter(call));
        } else if (!waits && client.is(ClientFlag.BLOCKED)) {
            forget(client);
            clients.resume(client);
        }
        if (waits) {
            waiters.get(client).spentNanos += call.durationNanos();
        }
    }

    long spentNanos(Client client) {
        Waiter waiter = waiters.get(client);
        return waiter == null ? 0 : waiter.spentNanos;
    }

    void serveReady() {
        while (!ready.isEmpty()) {
            ReadyKey next = ready.iterator().next();
            ready.remove(next);
            serve(next.database(), next.key());
        }
    }

    private void serve(Database database, Slice key) {
        Set<Waiter> stillWaiting = new HashSet<>();
        Iterator<Waiter> queue = byKey.get(database, key).iterator();
        while (queue.hasNext()) {
            Waiter waiter = queue.next();
            if (!stillWaiting.add(waiter)) {
                continue;
            }
            // This is between units, where removing an expired key could not be propagated.
            long expiresAt = database.storedExpiry(key).orElse(Entry.NO_EXPIRY);
            Entry entry = expiresAt != Entry.NO_EXPIRY && keyspace.hasPassed(expiresAt) ? null : database.peek(key);
            boolean available = entry != null && waiter.wait.type().isInstance(entry.value());
            keyspace.closeKeys();
            if (entry == null && wakingWhenGone == 0) {
                // So one element for one of many waiters costs the same as for one of few.
                return;
            }
            if (available || waiter.wait.wakesWhenGone()) {
                dispatcher.runRequest(waiter.client, waiter.request);
            }
            if (!waiter.equals(waiters.get(waiter.client))) {
                queue = byKey.get(database, key).iterator();
            }
        }
    }

    private void enlist(Waiter waiter) {
        Client client = waiter.client;
        client.set(ClientFlag.BLOCKED, true);
        waiters.put(client, waiter);
        keyspace.setHearsKeyEvents(changes, true);
        waiter.wait.keys().forEach(key -> byKey.add(client.database(), key, waiter));
        wakingWhenGone += waiter.wait.wakesWhenGone() ? 1 : 0;
        if (waiter.wait.timeoutMillis() > 0) {
            waiter.timeout = loop.after(waiter.wait.timeoutMillis(), () -> unblock(client, null));
        }
    }

    private Waiter forget(Client client) {
        Waiter waiter = waiters.remove(client);
        if (waiter != null) {
            client.set(ClientFlag.BLOCKED, false);
            keyspace.setHearsKeyEvents(changes, !waiters.isEmpty());
            waiter.wait.keys().forEach(key -> byKey.remove(client.database(), key, waiter));
            wakingWhenGone -= waiter.wait.wakesWhenGone() ? 1 : 0;
            if (waiter.timeout != null) {
                waiter.timeout.cancel();
            }
        }
        return waiter;
    }

    private final class ChangeListener implements KeyspaceListener {
        @Override
        public void keyEvent(Database database, Slice key, KeyEvent event) {
            if (event.eventClass() != EventClass.KEY_MISS
                    && !byKey.get(database, key).isEmpty()) {
                ready.add(new ReadyKey(database, key.copy()));
            }
        }

        @Override
        public void flushing(Database database) {
            byKey.keys(database).forEach(key -> ready.add(new ReadyKey(database, key)));
        }

        @Override
        public void swapping(Database first, Database second) {
            flushing(first);
            flushing(second);
        }
    }
}
