package io.aeredis.server.feature.persistence;

import io.aeredis.ae.Clock;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.feature.persistence.Snapshots.Purpose;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.KeyspaceListener;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Persistence;
import io.aeredis.server.spi.ShutdownOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** The snapshot file: when it is saved, and how that has gone. */
final class Saving {
    private static final long RETRY_AFTER_MILLIS = 5000;

    private final Snapshots snapshots;
    private final SnapshotFiles files;
    private final Loading loading;
    private final Keyspace keyspace;
    private final Clock clock;
    private final Log log;
    private final DataFolder folder;
    private final Setting<String> fileName;
    private final Setting<List<SavePoint>> savePoints;
    private final Setting<Boolean> stopsWrites;
    private long savedChangeCount;
    private long lastSuccessMillis;
    private long lastStartMillis;
    private long lastDurationSeconds = -1;
    private long saveCount;
    private long successCount;
    private boolean lastFailed;
    private boolean scheduled;
    private Supplier<Optional<Persistence.Position>> positions = Optional::empty;
    private boolean insideFlush;

    Saving(FeatureContext context, Snapshots snapshots, SnapshotFiles files, Loading loading) {
        this.snapshots = snapshots;
        this.files = files;
        this.loading = loading;
        keyspace = context.keyspace();
        clock = context.loop().clock();
        log = context.log();
        folder = context.folder();
        lastSuccessMillis = clock.epochMillis();
        Config config = context.config();
        fileName = config.setting("dbfilename", SnapshotFiles.plainName("dbfilename", "filename"), "dump.rdb")
                .guarded()
                .describedAs("The snapshot file.");
        savePoints = config.setting("save", SavePoint.listType(), "3600 1 300 100 60 10000")
                .describedAs("When a snapshot is saved unasked. With any save point, shutting down saves too.");
        stopsWrites = config.setting("stop-writes-on-bgsave-error", SettingTypes.yesNo(), "yes")
                .describedAs(
                        "Whether writes are refused while there are save points and the last snapshot has failed.");
        context.cron().add(this::saveIfDue);
        context.info().add("persistence", this::describe);
        context.info().onReset(() -> saveCount = 0);
        keyspace.addListener(new KeyspaceListener() {
            @Override
            public void flushedAll() {
                if (!keyspace.isLoading()) {
                    saveEmptiness();
                }
            }
        });
    }

    Path file() {
        return folder.path().resolve(fileName.get());
    }

    long lastSuccessSeconds() {
        return lastSuccessMillis / 1000;
    }

    /** Returns why writes are refused, or null. */
    String writeObstacle() {
        return lastFailed && stopsWrites.get() && !savePoints.get().isEmpty()
                ? "Redis is configured to save RDB snapshots, but it's currently unable to persist "
                        + "to disk. Commands that may modify the data set are disabled, because this "
                        + "instance is configured to report errors during writes if RDB snapshotting fails "
                        + "(stop-writes-on-bgsave-error option). Please check the Redis logs for details "
                        + "about the RDB error."
                : null;
    }

    /** Reads the file into the keyspace. */
    void load(Loading.Occasion occasion) throws IOException {
        long startNanos = clock.monotonicNanos();
        loading.run(Files.size(file()), () -> loading.readSnapshot(file(), occasion));
        log.notice("Done loading RDB, keys loaded: " + loading.loadedKeys() + ", keys expired: " + loading.expiredKeys()
                + ".");
        log.notice(String.format(
                Locale.ROOT,
                "DB loaded from disk: %.3f seconds",
                (double) (clock.monotonicNanos() - startNanos) / 1e9));
        noteAllSaved();
    }

    /** Declares that the data has no change which is not on disk. */
    void noteAllSaved() {
        savedChangeCount = keyspace.changeCount();
    }

    void setPositions(Supplier<Optional<Persistence.Position>> positions) {
        this.positions = positions;
    }

    boolean hasSavePoints() {
        return !savePoints.get().isEmpty();
    }

    /** Starts a snapshot that leaves the file alone. */
    void stream(OutputStream stream) {
        lastStartMillis = clock.epochMillis();
        snapshots.start(Purpose.STREAM, newEncoder(), () -> stream, failure -> {
            if (failure.isPresent()) {
                log.warning("Background transfer error: " + failure.get());
            } else {
                log.notice("Background RDB transfer terminated with success");
            }
        });
        snapshots.countInBackground();
        log.notice("Background RDB transfer started by pid "
                + ProcessHandle.current().pid());
    }

    /** Has a save start as soon as no snapshot is running. */
    void schedule() {
        scheduled = true;
    }

    void saveInBackground() {
        log.notice("Background saving started");
        start(true);
        snapshots.countInBackground();
    }

    /** Saves while serving nobody, after completing any snapshot that is running. Returns whether it succeeded. */
    boolean saveNow() {
        if (snapshots.isRunning(Purpose.STREAM)) {
            // Only the loop could take it further.
            abort();
        }
        while (snapshots.isRunning()) {
            snapshots.finishNow();
        }
        long earlierSuccesses = successCount;
        start(false);
        snapshots.finishNow();
        return successCount > earlierSuccesses;
    }

    boolean prepareShutdown(ShutdownOptions options) {
        abort();
        if (keyspace.isLoading() || !options.save().orElse(!savePoints.get().isEmpty())) {
            return true;
        }
        log.notice("Saving the final RDB snapshot before exiting.");
        if (saveNow()) {
            return true;
        }
        log.warning(
                options.force()
                        ? "Error trying to save the DB. Exit anyway."
                        : "Error trying to save the DB, can't exit.");
        return options.force();
    }

    /** What FLUSHALL has deleted must not come back with a restart. Only a rewrite of the log makes this wait. */
    private void saveEmptiness() {
        abort();
        if (savePoints.get().isEmpty()) {
            return;
        }
        insideFlush = true;
        try {
            if (snapshots.isRunning() || !saveNow()) {
                schedule();
            }
        } finally {
            insideFlush = false;
        }
    }

    void abort() {
        if (snapshots.isSaving()) {
            snapshots.abort();
            log.notice("Background saving cancelled");
        }
    }

    private void start(boolean inBackground) {
        long changeCount = keyspace.changeCount();
        scheduled = false;
        lastStartMillis = clock.epochMillis();
        saveCount++;
        Path temporary = folder.path().resolve("temp-" + folder.writerId() + ".rdb");
        snapshots.start(Purpose.SAVE, newEncoder(), temporary, file(), failure -> {
            // Whoever asked for a save in the foreground hears of its failure, so that alone stops no writes.
            lastFailed = failure.isPresent() && (inBackground || lastFailed);
            lastDurationSeconds = inBackground ? (clock.epochMillis() - lastStartMillis) / 1000 : lastDurationSeconds;
            if (failure.isPresent()) {
                log.warning("Error saving DB on disk: " + failure.get());
                return;
            }
            successCount++;
            savedChangeCount = changeCount;
            lastSuccessMillis = clock.epochMillis();
            log.notice("DB saved on disk");
            if (inBackground) {
                log.notice("Background saving terminated with success");
            }
        });
    }

    /** In the middle of FLUSHALL the data is ahead of the stream, and so at no position in it. */
    private SnapshotEncoder newEncoder() {
        return files.newEncoder(false, insideFlush ? Optional.empty() : positions.get());
    }

    private void saveIfDue() {
        long now = clock.epochMillis();
        if (snapshots.isRunning()
                || keyspace.isLoading()
                || (lastFailed && now - lastStartMillis < RETRY_AFTER_MILLIS)) {
            return;
        }
        long changes = keyspace.changeCount() - savedChangeCount;
        for (SavePoint point : savePoints.get()) {
            if (changes >= point.changes() && (now - lastSuccessMillis) / 1000 >= point.seconds()) {
                log.notice(point.changes() + " changes in " + point.seconds() + " seconds. Saving...");
                scheduled = true;
                break;
            }
        }
        // While writes are refused no save point may ever come due, so a failure is reason enough to try again.
        if (scheduled || writeObstacle() != null) {
            keyspace.freezeTime(now);
            saveInBackground();
        }
    }

    private void describe(Info.Fields fields) {
        boolean running = snapshots.isSaving();
        fields.put("rdb_changes_since_last_save", keyspace.changeCount() - savedChangeCount)
                .put("rdb_bgsave_in_progress", running ? 1 : 0)
                .put("rdb_last_save_time", lastSuccessSeconds())
                .put("rdb_last_bgsave_status", lastFailed ? "err" : "ok")
                .put("rdb_last_bgsave_time_sec", lastDurationSeconds)
                .put("rdb_current_bgsave_time_sec", running ? (clock.epochMillis() - lastStartMillis) / 1000 : -1)
                .put("rdb_saves", saveCount);
    }
}
