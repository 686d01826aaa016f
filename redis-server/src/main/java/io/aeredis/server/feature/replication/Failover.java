package io.aeredis.server.feature.replication;

import io.aeredis.ae.Clock;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Pauses;
import io.aeredis.server.spi.Replication;
import io.aeredis.server.spi.Services;
import java.util.Locale;
import java.util.Optional;

/** FAILOVER: the master stops writes, waits for a replica to have them all, and asks it to swap roles. */
final class Failover {
    private enum State {
        NO_FAILOVER,
        WAITING_FOR_SYNC,
        FAILOVER_IN_PROGRESS
    }

    /** The target is null for any replica, and the timeout 0 for none. */
    private record Request(Replication.Address target, boolean force, long timeoutMillis) {}

    private final History history;
    private final Replicas replicas;
    private final Feed feed;
    private final Role role;
    private final Services services;
    private final Clock clock;
    private final Log log;
    private State state = State.NO_FAILOVER;
    private Request request;
    private long startMillis;

    Failover(FeatureContext context, History history, Replicas replicas, Feed feed, Role role) {
        this.history = history;
        this.replicas = replicas;
        this.feed = feed;
        this.role = role;
        services = context.services();
        clock = context.loop().clock();
        log = context.log();
    }

    void declare(CommandGroup commands) {
        commands.add("failover", -1, "[TO host port [FORCE]] [ABORT] [TIMEOUT milliseconds]")
                .admin()
                .noScript()
                .flags(CommandFlag.STALE)
                .summary("Swaps roles with a replica, losing no write.")
                .runs(this::failOver);
    }

    boolean isUnderWay() {
        return state != State.NO_FAILOVER;
    }

    String label() {
        return state.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Runs before the loop sleeps. */
    void advance() {
        if (state != State.WAITING_FOR_SYNC) {
            return;
        }
        Optional<Replica> ready = replicas.all().stream()
                .filter(replica ->
                        replica.isOnline() && replica.profile.acknowledges && replica.ackedOffset() == history.offset())
                .filter(replica -> request.target() == null || isAt(replica, request.target()))
                .findFirst();
        if (ready.isPresent()) {
            log.notice("Failover target " + ready.get().name() + " is synced, failing over.");
            handOver(new Replication.Address(ready.get().host(), (int) ready.get().profile.port));
        } else if (request.timeoutMillis() > 0 && clock.epochMillis() - startMillis >= request.timeoutMillis()) {
            if (request.force()) {
                log.notice("FAILOVER to " + request.target() + " time out exceeded, failing over.");
                handOver(request.target());
            } else {
                abort("Replica never caught up before timeout");
            }
        }
    }

    private void failOver(Call call) {
        role.requireUnreserved("FAILOVER not allowed in cluster mode. Use CLUSTER FAILOVER command instead.");
        if (call.argCount() == 2 && call.arg(1).is("ABORT")) {
            if (!isUnderWay()) {
                throw ReplyError.of("No failover in progress.");
            }
            abort("Failover manually aborted");
        } else {
            begin(parse(call.options(1)));
        }
        call.reply().ok();
    }

    private static Request parse(Options options) {
        Replication.Address target = null;
        boolean force = false;
        long timeoutMillis = 0;
        while (options.hasNext()) {
            if (timeoutMillis == 0 && options.accept("TIMEOUT", 1)) {
                timeoutMillis = options.nextInteger();
                if (timeoutMillis <= 0) {
                    throw ReplyError.of("FAILOVER timeout must be greater than 0");
                }
            } else if (target == null && options.accept("TO", 2)) {
                String host = options.next().toString();
                long port = options.nextInteger();
                target = new Replication.Address(host, port == (int) port ? (int) port : -1);
            } else if (!force && options.accept("FORCE")) {
                force = true;
            } else {
                throw ReplyError.syntax();
            }
        }
        return new Request(target, force, timeoutMillis);
    }

    private void begin(Request wanted) {
        if (isUnderWay()) {
            throw ReplyError.of("FAILOVER already in progress.");
        } else if (role.isReplica()) {
            throw ReplyError.of("FAILOVER is not valid when server is a replica.");
        } else if (replicas.all().isEmpty()) {
            throw ReplyError.of("FAILOVER requires connected replicas.");
        } else if (wanted.force() && (wanted.timeoutMillis() == 0 || wanted.target() == null)) {
            throw ReplyError.of("FAILOVER with force option requires both a timeout and target HOST and IP.");
        } else if (wanted.target() != null) {
            Replica target = replicas.all().stream()
                    .filter(replica -> isAt(replica, wanted.target()))
                    .findFirst()
                    .orElseThrow(() -> ReplyError.of("FAILOVER target HOST and PORT is not a replica."));
            if (!target.isOnline()) {
                throw ReplyError.of("FAILOVER target replica is not online.");
            }
        }
        log.notice("FAILOVER requested to " + (wanted.target() == null ? "any replica" : wanted.target()) + ".");
        request = wanted;
        startMillis = clock.epochMillis();
        state = State.WAITING_FOR_SYNC;
        feed.requestAcks();
        services.get(Pauses.class).pause(Pauses.Purpose.FAILOVER, Pauses.Scope.WRITES, Pauses.UNTIL_RESUMED);
    }

    private void handOver(Replication.Address target) {
        state = State.FAILOVER_IN_PROGRESS;
        role.follow(target);
        role.upstream().askToTakeOver(accepted -> {
            if (accepted) {
                end();
            } else {
                abort("Failover target rejected psync request");
            }
        });
    }

    private void abort(String reason) {
        log.notice("FAILOVER aborted: " + reason);
        role.becomeMaster();
        end();
    }

    private void end() {
        state = State.NO_FAILOVER;
        services.get(Pauses.class).resume(Pauses.Purpose.FAILOVER);
    }

    private static boolean isAt(Replica replica, Replication.Address address) {
        return replica.host().equalsIgnoreCase(address.host()) && replica.profile.port == address.port();
    }
}
