package io.aeredis.server.feature.persistence;

import io.aeredis.ae.Clock;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LogWriter;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Effects;
import io.aeredis.server.dispatch.DispatchListener;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Info;
import io.aeredis.server.info.LatencyEvents;
import io.aeredis.server.info.TimeSum;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.MemoryLimit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Takes the effects of commands to the log, and sees to it that no reply leaves before them.
 *
 * <p>If the log cannot take them, the clients that wait for those replies are closed, since neither "done" nor "not
 * done" would be true. Further writes are refused until a retry has succeeded.
 */
final class LogFeed implements Effects.Sink, DispatchListener {
    private static final long SYNC_EVERY_NANOS = 1_000_000_000;

    private final LogSettings settings;
    private final Snapshots snapshots;
    private final Dispatcher dispatcher;
    private final Keyspace keyspace;
    private final Clients clients;
    private final Clock clock;
    private final Log log;
    private final LatencyEvents latency;
    private final TimeSum flushTime;

    /** The clients with effects that have not been flushed. */
    private final List<Client> waiting = new ArrayList<>();

    /** The clients that had unsent replies when they blocked, until they have none. */
    private final Set<Client> backlogged = new HashSet<>();

    private LogWriter writer;
    private String obstacle;
    private boolean flushesAfterUnit;
    private long lastSyncNanos;
    private long delayedSyncs;
    private long flushDelayMicros;
    private LongSupplier offsets = () -> 0;
    /** Whether effects have come since the last sync was started, at {@link #submittedOffset}. */
    private boolean unsubmitted;

    private long submittedOffset;
    private long syncedOffset;

    LogFeed(FeatureContext context, LogSettings settings, Snapshots snapshots) {
        this.settings = settings;
        this.snapshots = snapshots;
        dispatcher = context.dispatcher();
        keyspace = context.keyspace();
        clients = context.clients();
        clock = context.loop().clock();
        log = context.log();
        latency = context.info().latency();
        flushTime = context.info().timeSum("debug", "eventloop_duration_aof_sum");
        dispatcher.addListener(this);
        context.loop().beforeSleepAndWhileBusy(this::beforeReplies);
        context.cron().add(this::retry);
        context.loop().afterSleep(this::forgetDrained);
        context.info().onReset(() -> delayedSyncs = 0);
        context.lifecycle()
                .onStart(
                        Lifecycle.Phase.CONFIGURE,
                        () -> context.services()
                                .get(MemoryLimit.class)
                                .addUncounted(() -> writer == null ? 0 : writer.unwrittenBytes()));
        context.info()
                .add("memory", fields -> fields.put("mem_aof_buffer", writer == null ? 0 : writer.unwrittenBytes()));
    }

    /** Starts feeding a writer, unless that has been done. */
    void attach(LogWriter target) {
        if (writer == null) {
            writer = target;
            unsubmitted = false;
            submittedOffset = 0;
            syncedOffset = 0;
            lastSyncNanos = clock.monotonicNanos();
            dispatcher.effects().addSink(Effects.Target.LOG, this);
        }
    }

    void detach() {
        dispatcher.effects().removeSink(this);
        writer = null;
        obstacle = null;
        waiting.clear();
    }

    /** Returns why writes are refused, or null. */
    String writeObstacle() {
        return obstacle;
    }

    void setOffsets(LongSupplier replicationOffsets) {
        offsets = replicationOffsets;
    }

    /** Returns the replication offset up to which all effects are on disk. */
    long syncedOffset() {
        if (writer != null && writer.pendingSyncs() == 0 && writer.backgroundFailure() == null) {
            syncedOffset = unsubmitted ? Math.max(syncedOffset, submittedOffset) : offsets.getAsLong();
        }
        return syncedOffset;
    }

    void setFlushDelayMicros(long micros) {
        flushDelayMicros = micros;
    }

    @Override
    public void accept(int database, Slice command) {
        Client client = dispatcher.currentClient();
        if (client != null
                && obstacle == null
                && (waiting.isEmpty() || !waiting.get(waiting.size() - 1).equals(client))) {
            waiting.add(client);
        }
        // A client with a full socket is written to as soon as that has room. Its own requests are read after that,
        // but if it was blocked, another's may have served it earlier in the same turn.
        flushesAfterUnit |= client != null && !backlogged.isEmpty() && backlogged.contains(client);
        unsubmitted = true;
        writer.append(database, command, settings.timeMark(keyspace.now()));
    }

    /** Tells, once, whether the log may lack a change. */
    boolean takeLoss() {
        return dispatcher.effects().takeLoss(Effects.Target.LOG);
    }

    @Override
    public void executed(Call call) {
        if (call.waitingFor() != null && call.reply().buffer().size() > 0) {
            backlogged.add(call.client());
        }
    }

    @Override
    public void unitEnded() {
        if (flushesAfterUnit) {
            flushesAfterUnit = false;
            beforeReplies();
        }
    }

    /** Writes everything now, and returns whether that succeeded. */
    boolean flush(boolean syncs) {
        if (writer == null) {
            return true;
        }
        long startNanos = clock.monotonicNanos();
        if (flushDelayMicros > 0 && !waiting.isEmpty()) {
            LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(flushDelayMicros));
        }
        try {
            writer.flush(syncs);
            if (syncs) {
                noteSubmitted();
            }
            return true;
        } catch (IOException e) {
            refuseWrites(e);
            waiting.forEach(clients::close);
            return false;
        } finally {
            long nanos = clock.monotonicNanos() - startNanos;
            flushTime.add(nanos);
            latency.report(syncs ? "aof-fsync-always" : "aof-write", nanos);
            waiting.clear();
        }
    }

    /** Does what the policy asks for before a reply may leave, and returns whether that succeeded. */
    boolean flushAsConfigured() {
        return flush(policy() == LogSettings.Sync.ALWAYS);
    }

    void describe(Info.Fields fields) {
        fields.put("aof_buffer_length", writer == null ? 0 : writer.unwrittenBytes())
                .put("aof_pending_bio_fsync", writer == null ? 0 : writer.pendingSyncs())
                .put("aof_delayed_fsync", delayedSyncs);
    }

    private LogSettings.Sync policy() {
        return settings.skipsSyncDuringSnapshot.get() && snapshots.isRunning()
                ? LogSettings.Sync.NO
                : settings.sync.get();
    }

    private void beforeReplies() {
        if (writer == null || obstacle != null || !flushAsConfigured()) {
            return;
        }
        IOException failure = writer.backgroundFailure();
        if (failure != null) {
            refuseWrites(failure);
        } else if (policy() == LogSettings.Sync.EVERYSEC
                && clock.monotonicNanos() - lastSyncNanos >= SYNC_EVERY_NANOS) {
            lastSyncNanos = clock.monotonicNanos();
            syncedOffset();
            if (writer.syncInBackground()) {
                noteSubmitted();
            } else {
                delayedSyncs++;
            }
        }
    }

    private void noteSubmitted() {
        unsubmitted = false;
        submittedOffset = offsets.getAsLong();
    }

    private void forgetDrained() {
        if (!backlogged.isEmpty()) {
            backlogged.removeIf(client -> client.reply().buffer().size() == 0);
        }
    }

    private void refuseWrites(IOException cause) {
        if (obstacle == null) {
            log.warning("Error writing to the AOF file: " + cause.getMessage());
        }
        obstacle = "Errors writing to the AOF file: " + cause.getMessage();
    }

    private void retry() {
        if (obstacle != null && flush(true)) {
            obstacle = null;
            log.notice("AOF write error looks solved, Redis can write again.");
        }
    }
}
