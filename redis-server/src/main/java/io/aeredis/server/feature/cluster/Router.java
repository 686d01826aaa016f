package io.aeredis.server.feature.cluster;

import io.aeredis.ds.HashSlots;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.ClientSlot;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Blocking;
import io.aeredis.server.dispatch.DispatchListener;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.feature.cluster.state.Cluster;
import io.aeredis.server.feature.cluster.state.Node;
import io.aeredis.server.feature.cluster.state.Topology;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.Channels;
import io.aeredis.server.spi.FeatureContext;

/** Lets a request through if this node serves its keys, and otherwise says where to go. */
final class Router {
    private static final String DOWN = "The cluster is down";
    private static final String DOWN_FOR_WRITES = DOWN + " and only accepts read commands";
    private static final String UNSERVED = "Hash slot not served";

    /** What is kept for each client. */
    private static final class Trail {
        /** The keys of the commands that wait for EXEC. */
        final RequestKeys queued = new RequestKeys();

        /** The slot of the running request, to which its scripts may be held. */
        int slot = RequestKeys.NO_SLOT;
    }

    private final RequestKeys requested = new RequestKeys();
    private final Cluster cluster;
    private final Topology topology;
    private final ClusterSettings settings;
    private final Keyspace keyspace;
    private final Blocking blocking;
    private final Channels channels;
    private final ClientSlot<Trail> trails;
    private final Command exec;
    private final Command migrate;
    private final Command asking;

    Router(FeatureContext context, Cluster cluster, ClusterSettings settings) {
        this.cluster = cluster;
        this.topology = cluster.topology();
        this.settings = settings;
        Dispatcher dispatcher = context.dispatcher();
        keyspace = context.keyspace();
        blocking = dispatcher.blocking();
        channels = context.services().get(Channels.class);
        trails = context.clients().newSlot(Trail.class);
        exec = dispatcher.commands().find("exec").orElseThrow();
        migrate = dispatcher.commands().find("migrate").orElseThrow();
        asking = dispatcher.commands().find("asking").orElseThrow();
        dispatcher.addAdmission(Admission.Stage.CLUSTER, this::admit);
        dispatcher.addListener(new DispatchListener() {
            @Override
            public void executed(Call call) {
                if (!call.isInner()
                        && call.waitingFor() == null
                        && !call.command().equals(asking)) {
                    endAsking(call.client());
                }
            }
        });
        dispatcher.addRejectionListener((client, command, error) -> {
            endAsking(client);
            return error;
        });
        context.clients().addListener(new ClientListener() {
            @Override
            public void reset(Client client) {
                client.set(ClientFlag.ASKING, false);
                client.set(ClientFlag.READS_FROM_REPLICA, false);
            }
        });
    }

    /** Sends away the clients that wait for keys, or listen to shard channels, which are no longer served here. */
    void dismissStrays() {
        Node leader = topology.myself().leader();
        channels.closeShardChannels(channel -> {
            int slot = HashSlots.of(channel);
            return !leader.equals(topology.owner(slot)) && !topology.isImporting(slot);
        });
        blocking.unblockRefused((client, command, key) -> {
            int slot = HashSlots.of(key);
            Node owner = topology.owner(slot);
            if (!cluster.isUp() || owner == null) {
                return down(cluster.isUp() ? UNSERVED : DOWN);
            }
            boolean reads = client.is(ClientFlag.READS_FROM_REPLICA) && !command.is(CommandFlag.WRITE);
            return serves(owner, reads) || topology.isImporting(slot) ? null : redirect("MOVED", slot, owner, client);
        });
    }

    /** ASKING holds for one command, or for a whole transaction. */
    private static void endAsking(Client client) {
        if (client.is(ClientFlag.ASKING) && !client.is(ClientFlag.IN_TRANSACTION)) {
            client.set(ClientFlag.ASKING, false);
        }
    }

    private boolean admit(Call call) {
        Client client = call.client().caller();
        if (client.is(ClientFlag.OBEYED)) {
            return true;
        }
        Trail trail = trails.getOrCreate(client, Trail::new);
        requested.collect(call.command(), call.args());
        if (call.isInner()) {
            admitFromScript(call, trail);
            return true;
        }
        boolean inTransaction = client.is(ClientFlag.IN_TRANSACTION);
        if (!inTransaction) {
            trail.queued.clear();
        }
        RequestKeys keys = call.command().equals(exec) ? trail.queued : requested;
        ReplyError refusal = refusal(call, keys);
        if (refusal != null) {
            throw refusal;
        }
        trail.slot = keys.slot();
        if (inTransaction && !call.command().is(CommandFlag.NOT_QUEUED)) {
            trail.queued.addCopiesOf(requested);
        }
        return true;
    }

    private void admitFromScript(Call call, Trail trail) {
        ReplyError refusal = refusal(call, requested);
        if (refusal != null) {
            throw ReplyError.of(
                    switch (refusal.detail()) {
                        case DOWN -> "Script attempted to access a key while the cluster is down";
                        case DOWN_FOR_WRITES ->
                            "Script attempted to execute a write command while the cluster is down and readonly";
                        default -> "Script attempted to access a non local key in a cluster node";
                    });
        }
        if (requested.slot() != RequestKeys.NO_SLOT && call.client().is(ClientFlag.SINGLE_SLOT)) {
            if (trail.slot != RequestKeys.NO_SLOT && trail.slot != requested.slot()) {
                throw ReplyError.of("Script attempted to access keys that do not hash to the same slot");
            }
            trail.slot = requested.slot();
        }
    }

    /** Returns null if the request may run here. */
    private ReplyError refusal(Call call, RequestKeys keys) {
        int slot = keys.slot();
        if (slot == RequestKeys.NO_SLOT) {
            return null;
        }
        Node owner = topology.owner(slot);
        if (owner == null) {
            return down(UNSERVED);
        }
        if (keys.crossesSlots()) {
            return ReplyError.coded("CROSSSLOT", "Keys in request don't hash to the same slot");
        }
        boolean namesChannels = call.command().is(CommandFlag.PUBSUB);
        if (!cluster.isUp()) {
            if (!(namesChannels ? settings.shardChannelsWhenDown : settings.readsWhenDown).get()) {
                return down(DOWN);
            }
            if (call.is(CommandFlag.WRITE)) {
                return down(DOWN_FOR_WRITES);
            }
        }
        return owner.is(NodeFlag.MYSELF) ? refusalByOwner(call, keys) : refusalByOther(call, keys, owner);
    }

    /** While a slot is leaving, a key that is not here is on the target, or will be created there. */
    private ReplyError refusalByOwner(Call call, RequestKeys keys) {
        Node target = topology.migrationTarget(keys.slot());
        boolean exempt = target == null
                || call.command().equals(migrate)
                || call.command().is(CommandFlag.PUBSUB);
        long missing = exempt ? 0 : keys.missingIn(keyspace);
        if (missing == 0) {
            return null;
        }
        return missing < keys.count() ? tryAgain() : redirect("ASK", keys.slot(), target, call.client());
    }

    private ReplyError refusalByOther(Call call, RequestKeys keys, Node owner) {
        Client client = call.client().caller();
        boolean namesChannels = call.command().is(CommandFlag.PUBSUB);
        if (topology.isImporting(keys.slot())) {
            if (call.command().equals(migrate)) {
                return null;
            }
            if (client.is(ClientFlag.ASKING) || call.command().is(CommandFlag.ASKING)) {
                return !namesChannels && keys.areSeveral() && keys.missingIn(keyspace) > 0 ? tryAgain() : null;
            }
        }
        boolean reads = (namesChannels || client.is(ClientFlag.READS_FROM_REPLICA)) && !call.is(CommandFlag.WRITE);
        return serves(owner, reads) ? null : redirect("MOVED", keys.slot(), owner, client);
    }

    private boolean serves(Node owner, boolean replicaWillDo) {
        return owner.equals(replicaWillDo ? topology.myself().leader() : topology.myself());
    }

    private ReplyError redirect(String code, int slot, Node node, Client client) {
        int port = node.contact().port(settings.usesTls(client));
        return ReplyError.coded(code, slot + " " + settings.endpointOf(node) + ":" + port);
    }

    private static ReplyError down(String detail) {
        return ReplyError.coded("CLUSTERDOWN", detail);
    }

    private static ReplyError tryAgain() {
        return ReplyError.coded("TRYAGAIN", "Multiple keys request during rehashing of slot");
    }
}
