package io.aeredis.server.feature.replication;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Wait;
import io.aeredis.server.dispatch.Blocking;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Persistence;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** WAIT and WAITAOF. */
final class Waits implements ClientListener {
    private static final String NO_LOG = "WAITAOF cannot be used when numlocal is set but appendonly is disabled.";

    /** What a client waits for: that so many have applied its last write or, if {@code durable}, have synced it. */
    private record Demand(long offset, boolean durable, long locals, long replicas) {}

    private final Map<Client, Demand> waiting = new LinkedHashMap<>();
    private final Replicas replicas;
    private final Feed feed;
    private final Supplier<Persistence> persistence;
    private final Keyspace keyspace;
    private final Blocking blocking;
    private final EventLoop loop;
    private boolean wantsAcks;

    Waits(FeatureContext context, Replicas replicas, Feed feed, Supplier<Persistence> persistence) {
        this.replicas = replicas;
        this.feed = feed;
        this.persistence = persistence;
        keyspace = context.keyspace();
        blocking = context.dispatcher().blocking();
        loop = context.loop();
        context.clients().addListener(this);
    }

    void declare(CommandGroup commands) {
        commands.add("wait", 3, "numreplicas timeout")
                .tips("request_policy:all_shards", "response_policy:agg_min")
                .summary("Waits until so many replicas have the connection's writes, and returns how many do.")
                .runs(this::awaitApplied);
        commands.add("waitaof", 4, "numlocal numreplicas timeout")
                .noScript()
                .tips("request_policy:all_shards", "response_policy:agg_min")
                .summary("Waits until the connection's writes are synced to the log, here and on so many replicas.")
                .runs(this::awaitSynced);
    }

    @Override
    public void reset(Client client) {
        waiting.remove(client);
    }

    /** Runs before the loop sleeps, ahead of the sending. */
    void advance() {
        if (wantsAcks && !keyspace.areWritesPaused()) {
            wantsAcks = false;
            feed.requestAcks();
        }
        if (waiting.isEmpty()) {
            return;
        }
        waiting.keySet().removeIf(client -> !client.is(ClientFlag.BLOCKED));
        for (Client client : List.copyOf(waiting.keySet())) {
            Demand demand = waiting.get(client);
            boolean hopeless = demand.locals() > 0 && !persistence.get().isLogWanted();
            if (hopeless || isMet(demand)) {
                waiting.remove(client);
                blocking.unblock(client, hopeless ? ReplyError.of(NO_LOG) : null);
                loop.stayAwake();
            }
        }
    }

    private void awaitApplied(Call call) {
        if (keyspace.isReplica()) {
            throw ReplyError.of("WAIT cannot be used with replica instances. Please also note that since Redis 4.0 if"
                    + " a replica is configured to be writable (which is not the default) writes to replicas are"
                    + " just local and are not propagated.");
        }
        await(
                call,
                new Demand(call.client().writeOffset(), false, 0, call.args().integer(1)),
                Wait.readMillis(call, 2));
    }

    private void awaitSynced(Call call) {
        Demand demand = new Demand(
                call.client().writeOffset(),
                true,
                call.args().integer(1, 0, 1),
                call.args().nonNegative(2));
        long timeoutMillis = Wait.readMillis(call, 3);
        if (keyspace.isReplica()) {
            throw ReplyError.of("WAITAOF cannot be used with replica instances. Please also note that writes to"
                    + " replicas are just local and are not propagated.");
        }
        if (demand.locals() > 0 && !persistence.get().isLogWanted()) {
            throw ReplyError.of(NO_LOG);
        }
        await(call, demand, timeoutMillis);
    }

    private void await(Call call, Demand demand, long timeoutMillis) {
        if (isMet(demand) || !call.mayBlock()) {
            reply(call.reply(), demand);
            return;
        }
        Client client = call.client();
        waiting.put(client, demand);
        wantsAcks = true;
        call.block(Wait.untilUnblocked(timeoutMillis, reply -> {
            waiting.remove(client);
            reply(reply, demand);
        }));
    }

    private boolean isMet(Demand demand) {
        return countLocal(demand) >= demand.locals() && countReplicas(demand) >= demand.replicas();
    }

    private void reply(Reply reply, Demand demand) {
        if (demand.durable()) {
            reply.array(2);
            reply.integer(countLocal(demand));
        }
        reply.integer(countReplicas(demand));
    }

    private int countLocal(Demand demand) {
        return demand.durable() && persistence.get().syncedOffset() >= demand.offset() ? 1 : 0;
    }

    private int countReplicas(Demand demand) {
        return replicas.countOnline(
                replica -> (demand.durable() ? replica.syncedOffset() : replica.ackedOffset()) >= demand.offset());
    }
}
