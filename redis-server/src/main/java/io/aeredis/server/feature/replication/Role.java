package io.aeredis.server.feature.replication;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.MemoryLimit;
import io.aeredis.server.spi.Persistence;
import io.aeredis.server.spi.Replication;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Switches the server between master and replica. */
final class Role implements Replication {
    private final List<Runnable> listeners = new ArrayList<>();
    private final FeatureContext context;
    private final ReplicationSettings settings;
    private final History history;
    private final Replicas replicas;
    private final Feed feed;
    private final Upstream upstream;
    private boolean loaded;
    private boolean reserved;

    Role(
            FeatureContext context,
            ReplicationSettings settings,
            History history,
            Replicas replicas,
            Feed feed,
            Upstream upstream) {
        this.context = context;
        this.settings = settings;
        this.history = history;
        this.replicas = replicas;
        this.feed = feed;
        this.upstream = upstream;
        context.log().setReplica(settings.master.get().isPresent());
        context.lifecycle().onStart(Lifecycle.Phase.LISTEN, this::adopt);
        context.lifecycle().onStart(Lifecycle.Phase.READY, () -> loaded = true);
    }

    Upstream upstream() {
        return upstream;
    }

    void requireUnreserved(String error) {
        if (reserved) {
            throw ReplyError.of(error);
        }
    }

    @Override
    public void follow(Address master) {
        if (!isReplica() && loaded) {
            // The new master may have been a replica of this one.
            history.setResumable(true);
        }
        settings.master.set(Optional.of(master));
        dismissBlockedClients();
        adopt();
        listeners.forEach(Runnable::run);
    }

    @Override
    public void becomeMaster() {
        if (!isReplica()) {
            return;
        }
        settings.master.set(Optional.empty());
        adopt();
        lead();
        context.log()
                .notice("Setting secondary replication ID to " + history.formerId() + ", valid up to offset: "
                        + history.formerIdLimit() + ". New replication ID is " + history.id());
        listeners.forEach(Runnable::run);
    }

    @Override
    public Optional<Address> master() {
        return settings.master.get();
    }

    @Override
    public long offset() {
        return isReplica() && !history.isResumable() && link() != Link.CONNECTED ? 0 : history.offset();
    }

    @Override
    public Link link() {
        return upstream.link();
    }

    @Override
    public long linkDownMillis() {
        return upstream.downMillis();
    }

    @Override
    public long silenceMillis() {
        return upstream.silenceMillis();
    }

    @Override
    public void onRoleChange(Runnable listener) {
        listeners.add(listener);
    }

    @Override
    public void reserveForCluster() {
        reserved = true;
    }

    /** Goes on from where the snapshot file was saved. A master may have got further before it stopped. */
    void resumeFrom(Persistence.Position position) {
        history.restartAt(position);
        if (!isReplica()) {
            lead();
        }
    }

    /** Starts a stream of its own. Replicas learn its id when they come back. */
    private void lead() {
        history.branch(history.randomId());
        history.select(History.NO_DATABASE);
        replicas.dropAll();
        replicas.restartBacklogTtl();
        feed.refresh();
    }

    private void adopt() {
        context.log().setReplica(isReplica());
        context.keyspace().setReplica(isReplica());
        context.services().get(MemoryLimit.class).setReplica(isReplica());
        upstream.retarget();
        feed.refresh();
    }

    private void dismissBlockedClients() {
        for (Client client : List.copyOf(context.clients().all())) {
            ReplyError error = ReplyError.coded(
                    "UNBLOCKED", "force unblock from blocking operation, instance state changed (master -> replica?)");
            if (client.is(ClientFlag.BLOCKED) && context.dispatcher().blocking().unblock(client, error)) {
                context.clients().closeAfterReply(client);
            }
        }
    }
}
