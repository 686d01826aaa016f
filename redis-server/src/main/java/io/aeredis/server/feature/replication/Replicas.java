package io.aeredis.server.feature.replication;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.ClientSlot;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.shared.Onlookers;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.info.Counter;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** The attached replicas: sending to them, dropping those that fail, and keeping as much backlog as they need. */
final class Replicas implements ClientListener {
    private final List<Replica> all = new CopyOnWriteArrayList<>();
    private final History history;
    private final Feed feed;
    private final ReplicationSettings settings;
    private final Clients clients;
    private final Keyspace keyspace;
    private final EventLoop loop;
    private final Log log;
    private final ClientSlot<Replica> slot;
    private final Admission.Switch keyspaceBan;
    private final Counter replicationBytes;
    private final Counter outputBytes;

    private long aloneSinceMillis;

    Replicas(FeatureContext context, ReplicationSettings settings, History history, Feed feed) {
        this.settings = settings;
        this.history = history;
        this.feed = feed;
        clients = context.clients();
        keyspace = context.keyspace();
        loop = context.loop();
        log = context.log();
        slot = clients.newSlot(Replica.class);
        replicationBytes = context.info().counter("total_net_repl_output_bytes");
        outputBytes = context.info().counter("total_net_output_bytes");
        keyspaceBan = context.dispatcher().addAdmission(Admission.Stage.REPLICA_LINK, this::admit);
        keyspaceBan.set(false);
        clients.addListener(this);
        restartBacklogTtl();
    }

    List<Replica> all() {
        return all;
    }

    /** Returns null for any other client. */
    Replica of(Client client) {
        return slot.get(client);
    }

    int countOnline(Predicate<Replica> test) {
        int count = 0;
        for (Replica replica : all) {
            count += replica.isOnline() && test.test(replica) ? 1 : 0;
        }
        return count;
    }

    int countGood() {
        return countOnline(replica -> replica.silenceMillis() / 1000 <= settings.maxLagSeconds.get());
    }

    Replica attach(Client client, ReplicaProfile profile) {
        if (history.backlog() == null) {
            // Writes have gone unrecorded under the present id.
            history.renameAfresh();
            history.keepBacklog();
            feed.refresh();
            log.notice("Replication backlog created, my new replication IDs are '" + history.id() + "' and '"
                    + history.formerId() + "'");
        }
        Replica replica = new Replica(client, profile, loop.clock());
        all.add(replica);
        slot.set(client, replica);
        client.set(ClientFlag.REPLICA, true);
        client.setSharedOutput(() -> countedBytes(replica));
        keyspaceBan.set(true);
        if (settings.delaysPackets.get()) {
            client.connection().allowDelay();
        }
        return replica;
    }

    void drop(Replica replica, String warning) {
        log.warning(warning);
        clients.close(replica.client);
    }

    void dropAll() {
        all.forEach(replica -> clients.close(replica.client));
    }

    /** Breaks with the past, so that no replica can resume. */
    void dropAllWithHistory() {
        dropAll();
        history.forget();
        feed.refresh();
    }

    void restartBacklogTtl() {
        aloneSinceMillis = clients.nowMillis();
    }

    @Override
    public void reset(Client client) {
        Replica replica = slot.get(client);
        if (replica != null && client.is(ClientFlag.CLOSED) && all.remove(replica)) {
            log.notice("Connection with replica " + replica.name() + " lost.");
            replica.closeFile();
            keyspaceBan.set(!all.isEmpty());
            restartBacklogTtl();
            loop.stayAwake();
        }
    }

    /** Runs before replies leave. */
    void send() {
        if (feed.takeLoss() && history.backlog() != null) {
            log.warning("The heap ran out during a write, so all replicas get a new copy of the data.");
            dropAllWithHistory();
        }
        if (history.backlog() == null) {
            return;
        }
        long needed = history.offset() - settings.backlogBytes();
        for (Replica replica : all) {
            serve(replica);
            needed = Math.min(needed, replica.neededOffset());
        }
        history.backlog().dropBefore(needed);
    }

    /** Runs once a second. */
    void tick() {
        for (Replica replica : all) {
            if (!replica.isOnline() && replica.stalledMillis() > settings.timeoutMillis()) {
                drop(replica, "Disconnecting timedout replica (full sync): " + replica.name());
            } else if (replica.isOnline()
                    && replica.profile.acknowledges
                    && replica.silenceMillis() > settings.timeoutMillis()) {
                drop(replica, "Disconnecting timedout replica (streaming sync): " + replica.name());
            }
        }
        if (history.backlog() == null) {
            return;
        }
        history.backlog().releaseSpares();
        long ttl = settings.backlogTtlSeconds.get();
        if (all.isEmpty()
                && !keyspace.isReplica()
                && ttl > 0
                && (clients.nowMillis() - aloneSinceMillis) / 1000 > ttl) {
            dropAllWithHistory();
            log.notice("Replication backlog freed after " + ttl + " seconds without connected replicas.");
        }
    }

    private void serve(Replica replica) {
        Client client = replica.client;
        if (client.reply().buffer().size() > 0) {
            dropForReply(replica);
            return;
        }
        boolean wasOnline = replica.isOnline();
        try {
            long sent = replica.send(history);
            replicationBytes.add(sent);
            outputBytes.add(sent);
        } catch (IOException e) {
            log.verbose("Error writing to replica " + replica.name() + ": " + e.getMessage());
            clients.close(client);
            return;
        }
        if (!wasOnline && replica.isOnline()) {
            finishSync(replica);
        }
        if (clients.outputLimits().exceedsHardLimit(client)
                || clients.outputLimits().exceedsSoftLimit(client, clients.nowMillis())) {
            drop(replica, "Client " + clients.describe(client) + " closed for overcoming of output buffer limits.");
        } else if (replica.canSend(history)) {
            loop.stayAwake();
        }
    }

    private void finishSync(Replica replica) {
        if (replica.profile.wantsSnapshotOnly) {
            log.notice("RDB transfer completed, rdb only replica (" + replica.name() + ") should be disconnected asap");
            clients.closeAfterReply(replica.client);
        } else {
            log.notice("Synchronization with replica " + replica.name() + " succeeded");
        }
    }

    /** A reply would end up in the middle of the stream. */
    private void dropForReply(Replica replica) {
        String command = replica.client.lastCommand();
        String reply = LinkText.drain(replica.client.reply().buffer());
        if (reply.startsWith("-")) {
            log.warning("== CRITICAL == This master is sending an error to its replica: '" + LinkText.firstError(reply)
                    + "' after processing the command '" + command + "'");
        }
        drop(
                replica,
                "Replica generated a reply to command '" + command + "', disconnecting it: "
                        + clients.describe(replica.client));
    }

    /** A lag that the backlog would hold anyway costs no memory, and so passes no limit. */
    private long countedBytes(Replica replica) {
        long unsent = history.offset() - replica.neededOffset();
        return unsent > settings.backlogBytes() ? unsent : 0;
    }

    private boolean admit(Call call) {
        if (call.client().is(ClientFlag.REPLICA) && of(call.client()) != null) {
            Onlookers.refuseKeyspaceAccess(call);
        }
        return true;
    }
}
