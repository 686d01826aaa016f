package io.aeredis.server.feature.replication;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.MemoryLimit;
import io.aeredis.server.spi.Pauses;
import io.aeredis.server.spi.Persistence;
import io.aeredis.server.spi.Replication;
import java.util.function.Supplier;

/** Wires both sides of replication into the loop. */
public final class ReplicationFeature implements Feature {
    private static final long SECOND_NANOS = 1_000_000_000;
    private static final int MAX_SNAPSHOT_PARTS_PER_TURN = 8;

    private FeatureContext context;
    private ReplicationSettings settings;
    private Feed feed;
    private Replicas replicas;
    private FullSyncs fullSyncs;
    private Upstream upstream;
    private long lastTickNanos;
    private long ticks;

    @Override
    public String name() {
        return "replication";
    }

    @Override
    public void install(FeatureContext features) {
        context = features;
        settings = new ReplicationSettings(context.config());
        // Asked for only once the server starts, as features install in any order.
        Supplier<Persistence> persistence = context.services().later(Persistence.class);
        History history = new History();
        feed = new Feed(context, history, persistence);
        replicas = new Replicas(context, settings, history, feed);
        fullSyncs = new FullSyncs(context, settings, history, replicas, persistence);
        upstream = new Upstream(context, settings, history, replicas, persistence);
        Role role = new Role(context, settings, history, replicas, feed, upstream);
        Failover failover = new Failover(context, history, replicas, feed, role);
        Waits waits = new Waits(context, replicas, feed, persistence);
        ShutdownWait shutdown = new ShutdownWait(context, settings, history, replicas, feed);
        Guards guards = new Guards(context.dispatcher(), settings, role, replicas);
        new LocalExpiries(context, settings).install(context.info(), role);
        ReplicationInfo info = new ReplicationInfo(settings, history, replicas, role, failover);

        CommandGroup commands = context.commands("server");
        new SyncCommands(context, history, replicas, fullSyncs, role, failover).declare(commands);
        new RoleCommands(context, role, history, replicas, failover).declare(commands);
        failover.declare(commands);
        waits.declare(context.commands("generic", AclCategory.CONNECTION));
        context.info().add("replication", info::describe);
        context.info().add("memory", info::describeMemory);
        context.services().provide(Replication.class, role);
        context.lifecycle().onStart(Lifecycle.Phase.CONFIGURE, () -> {
            persistence.get().trackStream(history::position, history::offset, role::resumeFrom);
            persistence.get().onLogSwitch(feed::refresh);
            context.services().get(MemoryLimit.class).addUncounted(info::bufferBytes);
        });

        EventLoop loop = context.loop();
        lastTickNanos = loop.clock().monotonicNanos();
        context.cron().add(this::tickEachSecond);
        loop.beforeSleep(() -> {
            upstream.advance();
            waits.advance();
            failover.advance();
            fullSyncs.advance();
        });
        loop.beforeSleepAndWhileBusy(() -> {
            send();
            shutdown.advance();
            guards.advance();
        });
    }

    private void send() {
        replicas.send();
        for (int parts = 1; fullSyncs.passOn(); parts++) {
            replicas.send();
            if (parts == MAX_SNAPSHOT_PARTS_PER_TURN) {
                context.loop().stayAwake();
                return;
            }
        }
    }

    private void tickEachSecond() {
        long nowNanos = context.loop().clock().monotonicNanos();
        if (nowNanos - lastTickNanos < SECOND_NANOS) {
            return;
        }
        lastTickNanos = nowNanos - (nowNanos - lastTickNanos) % SECOND_NANOS;
        ticks++;
        upstream.tick();
        Pauses pauses = context.services().get(Pauses.class);
        // Both wait for replicas to reach an offset, which must then stand still.
        boolean frozen = pauses.isPaused(Pauses.Purpose.FAILOVER) || pauses.isPaused(Pauses.Purpose.SHUTDOWN);
        if (ticks % Math.max(settings.pingSeconds.get(), 1) == 0
                && !replicas.all().isEmpty()
                && !frozen) {
            feed.ping();
        }
        fullSyncs.tick();
        replicas.tick();
    }
}
