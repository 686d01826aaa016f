package io.aeredis.server.feature.replication;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.Pauses;
import io.aeredis.server.spi.Services;
import java.util.List;

/** Holds a shutdown back, with writes paused, until the replicas have everything or the time is up. */
final class ShutdownWait implements Lifecycle.Delay {
    private final ReplicationSettings settings;
    private final History history;
    private final Replicas replicas;
    private final Feed feed;
    private final Lifecycle lifecycle;
    private final Services services;
    private final EventLoop loop;
    private final Log log;
    private long deadlineMillis;

    ShutdownWait(FeatureContext context, ReplicationSettings settings, History history, Replicas replicas, Feed feed) {
        this.settings = settings;
        this.history = history;
        this.replicas = replicas;
        this.feed = feed;
        lifecycle = context.lifecycle();
        services = context.services();
        loop = context.loop();
        log = context.log();
        lifecycle.setShutdownDelay(this);
        context.info().add("server", fields -> {
            if (lifecycle.isShutdownDelayed()) {
                fields.put(
                        "shutdown_in_milliseconds",
                        Math.max(deadlineMillis - loop.clock().epochMillis(), 0));
            }
        });
    }

    @Override
    public boolean begin() {
        if (settings.shutdownSeconds.get() == 0 || lagging().isEmpty()) {
            return false;
        }
        deadlineMillis = loop.clock().epochMillis() + settings.shutdownSeconds.get() * 1000;
        feed.requestAcks();
        services.get(Pauses.class).pause(Pauses.Purpose.SHUTDOWN, Pauses.Scope.WRITES, Pauses.UNTIL_RESUMED);
        log.notice("Waiting for replicas before shutting down.");
        return true;
    }

    @Override
    public void end() {
        List<Replica> lagging = lagging();
        lagging.forEach(replica -> log.warning("Lagging replica " + replica.name() + " reported offset "
                + (history.offset() - replica.ackedOffset()) + " behind master, lag=" + replica.silenceMillis() / 1000
                + ", state=" + replica.state().label + "."));
        int count = replicas.all().size();
        if (count > 0) {
            log.notice((count - lagging.size()) + " of " + count + " replicas are in sync when shutting down.");
            replicas.send();
        }
    }

    @Override
    public void cancel() {
        services.get(Pauses.class).resume(Pauses.Purpose.SHUTDOWN);
    }

    /** Runs before the loop sleeps. */
    void advance() {
        if (lifecycle.isShutdownDelayed()
                && (lagging().isEmpty() || loop.clock().epochMillis() >= deadlineMillis)) {
            lifecycle.finishShutdown();
            loop.stayAwake();
        }
    }

    private List<Replica> lagging() {
        return replicas.all().stream()
                .filter(replica -> replica.profile.acknowledges && replica.ackedOffset() != history.offset())
                .toList();
    }
}
