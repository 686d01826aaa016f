package io.aeredis.server.feature.persistence;

import io.aeredis.ae.Clock;
import io.aeredis.persist.AppendLog;
import io.aeredis.persist.LogFormat;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Setting;
import io.aeredis.server.dispatch.DispatchListener;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.feature.persistence.Snapshots.Purpose;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.Providers;
import io.aeredis.server.spi.ShutdownOptions;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/** The append-only log: turning it on and off, loading it, and rewriting it. */
final class Logging implements DispatchListener {
    private enum State {
        OFF,
        /** It has been turned on, but counts only once a rewrite has given it a base. */
        STARTING,
        ON
    }

    private final LogFormat format = Providers.named(LogFormat.class, LogFormat::name, "aof");
    private final LogSettings settings;
    private final LogFeed feed;
    private final LogReplay replay;
    private final RewriteRecord rewrites;
    private final Snapshots snapshots;
    private final SnapshotFiles files;
    private final Keyspace keyspace;
    private final DataFolder folder;
    private final Dispatcher dispatcher;
    private final Lifecycle lifecycle;
    private final Clock clock;
    private final Log log;
    private State state = State.OFF;

    /** Null while the log is off and is not being rewritten. */
    private AppendLog appendLog;

    private boolean scheduled;
    private long rewrittenBytes;

    Logging(
            FeatureContext context,
            LogSettings settings,
            LogFeed feed,
            LogReplay replay,
            Snapshots snapshots,
            SnapshotFiles files) {
        this.settings = settings;
        this.feed = feed;
        this.replay = replay;
        this.snapshots = snapshots;
        this.files = files;
        keyspace = context.keyspace();
        dispatcher = context.dispatcher();
        folder = context.folder();
        lifecycle = context.lifecycle();
        clock = context.loop().clock();
        log = context.log();
        rewrites = new RewriteRecord(clock, log);
        settings.enabled.onChange(unused -> followSetting());
        settings.keepsHistory.onChange(unused -> removeHistory());
        context.cron().add(this::rewriteIfDue);
        context.info().add("persistence", this::describe);
        context.info().onReset(rewrites::resetStatistics);
    }

    /** At the start, loads the log and goes on with it. Returns false if it is off or there is none. */
    boolean load() throws IOException {
        if (!settings.enabled.get() || !opened().find()) {
            return false;
        }
        long startNanos = clock.monotonicNanos();
        replay.run(appendLog, settings.loadsTruncated.get());
        log.notice(String.format(
                Locale.ROOT,
                "DB loaded from append only file: %.3f seconds",
                (double) (clock.monotonicNanos() - startNanos) / 1e9));
        appendLog.resume();
        rewrittenBytes = appendLog.baseBytes();
        state = State.ON;
        feed.attach(appendLog.writer());
        removeHistory();
        return true;
    }

    /** Ends the start. A log that is wanted and was not there gets what has been loaded as its base. */
    void afterLoading() throws IOException {
        if (!settings.enabled.get()) {
            turnOff();
        } else if (state == State.OFF) {
            log.notice("Creating AOF base file on server start");
            state = State.STARTING;
            if (!writeFirstBaseNow()) {
                throw new IOException("Can't create the append only file in " + folder.path());
            }
            rewrites.resetStatistics();
        }
    }

    /** Replaces the data by what the log's files hold. */
    void reload() throws IOException {
        cancelRewrite();
        snapshots.endAbandonedWalk();
        if (!feed.flushAsConfigured()) {
            throw new IOException(feed.writeObstacle());
        }
        try {
            boolean found = opened().find();
            keyspace.flush(keyspace.databases(), false);
            if (found) {
                replay.run(appendLog, settings.loadsTruncated.get() && state != State.ON);
            }
        } finally {
            closeIfIdle();
        }
    }

    boolean isRewriting() {
        return snapshots.isRunning(Purpose.REWRITE);
    }

    /** Tells whether a restart would load what is being logged. */
    boolean isOn() {
        return state == State.ON;
    }

    Setting<Boolean> enabledSetting() {
        return settings.enabled;
    }

    /** Starts over from a new base, since the data no longer follows from the files. */
    void restart() {
        if (state != State.OFF) {
            turnOff();
            state = State.STARTING;
            schedule();
        }
    }

    /** Has a rewrite start once no snapshot is running, and never before the running unit has ended. */
    void schedule() {
        scheduled = true;
        dispatcher.removeListener(this);
        dispatcher.addListener(this);
        rewrites.forgetFailures();
    }

    /** Starts a rewrite, between two units and with no snapshot running. Returns whether it has started. */
    boolean rewrite() {
        scheduled = false;
        rewrites.started();
        try {
            if (!feed.flushAsConfigured()) {
                throw new IOException(feed.writeObstacle());
            }
            keyspace.freezeTime(Math.max(keyspace.now(), clock.epochMillis()));
            boolean asSnapshot = settings.baseIsSnapshot.get();
            SnapshotEncoder encoder = asSnapshot
                    ? files.newEncoder(true, Optional.empty())
                    : format.newCommandEncoder(files.libraries().sources(), settings.timeMark(keyspace.now()));
            AppendLog.NewBase base = opened().beginRewrite(asSnapshot, state != State.OFF);
            if (state != State.OFF) {
                feed.attach(appendLog.writer());
            }
            snapshots.start(Purpose.REWRITE, encoder, base.temporary(), base.target(), this::baseWritten);
        } catch (IOException e) {
            rewriteFailed(e);
            return false;
        }
        snapshots.countInBackground();
        log.notice("Background append only file rewriting started");
        return true;
    }

    boolean prepareShutdown(ShutdownOptions options) {
        if (state == State.STARTING && !mayEndWhileStarting(options)) {
            log.warning("Writing initial AOF, can't exit.");
            return false;
        }
        cancelRewrite();
        if (state == State.ON) {
            log.notice("Calling fsync() on the AOF file.");
            feed.flush(true);
        }
        return true;
    }

    /** Syncs what there is, and releases the files. */
    void turnOff() {
        cancelRewrite();
        feed.flush(true);
        feed.detach();
        state = State.OFF;
        scheduled = false;
        closeIfIdle();
    }

    @Override
    public void unitEnded() {
        dispatcher.removeListener(this);
        rewriteIfDue();
    }

    private void followSetting() {
        if (keyspace.isLoading() || settings.enabled.get() == (state != State.OFF)) {
            return;
        }
        turnOff();
        if (settings.enabled.get()) {
            try {
                opened();
            } catch (IOException e) {
                log.warning("Can't turn on the AOF: " + e.getMessage());
                throw new ConfigException("Unable to turn on AOF. Check server logs.", e);
            }
            state = State.STARTING;
            schedule();
            log.notice("AOF background was scheduled, to write the first base.");
        }
    }

    /**
     * Without a first base, the old files would win at the next start, with older data than there is now. As in Redis,
     * SHUTDOWN is refused while the base is being written. A signal waits for it, since a kill may follow, and so does
     * FORCE unless told not to save.
     */
    private boolean mayEndWhileStarting(ShutdownOptions options) {
        if (!options.force()) {
            return (lifecycle.isSignalled() || !isRewriting()) && writeFirstBaseNow();
        }
        if (!options.save().orElse(true) || !writeFirstBaseNow()) {
            log.warning("Writing initial AOF. Exit anyway.");
        }
        return true;
    }

    private boolean writeFirstBaseNow() {
        if (!isRewriting()) {
            snapshots.abort();
            rewrite();
        }
        snapshots.finishNow();
        if (state != State.ON) {
            dropRewrite();
        }
        return state == State.ON;
    }

    private void rewriteIfDue() {
        if (feed.takeLoss() && state != State.OFF) {
            log.warning("The heap ran out during a write, so the AOF is rewritten from the data.");
            scheduled = true;
        }
        if (snapshots.isRunning() || keyspace.isLoading() || rewrites.isPaused()) {
            return;
        }
        if (scheduled || state == State.STARTING) {
            rewrite();
        } else if (state == State.ON
                && feed.writeObstacle() == null
                && appendLog.sizeBytes() > settings.rewriteMinBytes.get()) {
            long growth = appendLog.sizeBytes() * 100 / Math.max(rewrittenBytes, 1) - 100;
            if (settings.rewritePercentage.get() > 0 && growth >= settings.rewritePercentage.get()) {
                log.notice("Starting automatic rewriting of AOF on " + growth + "% growth");
                rewrite();
            }
        }
    }

    private void baseWritten(Optional<IOException> failure) {
        try {
            if (failure.isPresent()) {
                throw failure.get();
            }
            appendLog.finishRewrite();
        } catch (IOException e) {
            rewriteFailed(e);
            return;
        }
        state = state == State.OFF ? State.OFF : State.ON;
        rewrittenBytes = appendLog.sizeBytes();
        rewrites.ended(true);
        log.notice("Background AOF rewrite terminated with success");
        removeHistory();
        log.notice("Background AOF rewrite finished successfully");
        closeIfIdle();
    }

    private void rewriteFailed(IOException cause) {
        log.warning("Background AOF rewrite terminated with error: " + cause);
        rewrites.ended(false);
        dropRewrite();
    }

    void cancelRewrite() {
        if (isRewriting()) {
            log.notice("Killing running AOF rewrite child: it is no longer wanted");
            snapshots.abort();
            dropRewrite();
        }
    }

    private void dropRewrite() {
        if (state == State.STARTING) {
            feed.detach();
            scheduled = true;
        }
        if (appendLog != null) {
            appendLog.abandonRewrite();
        }
        closeIfIdle();
    }

    private void removeHistory() {
        if (appendLog != null && !settings.keepsHistory.get()) {
            try {
                appendLog.removeHistory();
            } catch (IOException e) {
                log.warning("Can't remove the history files of the AOF: " + e);
            }
        }
    }

    private AppendLog opened() throws IOException {
        if (appendLog == null) {
            appendLog = format.open(settings.placeIn(folder), log::notice);
        }
        return appendLog;
    }

    private void closeIfIdle() {
        if (state == State.OFF && appendLog != null) {
            appendLog.close();
            appendLog = null;
        }
    }

    private void describe(Info.Fields fields) {
        fields.put("aof_enabled", state == State.OFF ? 0 : 1)
                .put("aof_rewrite_scheduled", scheduled ? 1 : 0)
                .put("aof_last_write_status", feed.writeObstacle() == null ? "ok" : "err");
        rewrites.describe(fields, isRewriting());
        if (state != State.OFF) {
            fields.put("aof_current_size", appendLog.sizeBytes())
                    .put("aof_base_size", rewrittenBytes)
                    .put("aof_pending_rewrite", scheduled ? 1 : 0);
            feed.describe(fields);
        }
    }
}
