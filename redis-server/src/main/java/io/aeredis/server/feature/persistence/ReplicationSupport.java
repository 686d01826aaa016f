package io.aeredis.server.feature.persistence;

import io.aeredis.persist.DurableFiles;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.FunctionLibraries;
import io.aeredis.server.spi.Persistence;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Offers snapshots, loading and the log's progress to replication. */
final class ReplicationSupport implements Persistence {
    private final Keyspace keyspace;
    private final Dispatcher dispatcher;
    private final DataFolder folder;
    private final Log log;
    private final SnapshotFiles files;
    private final Snapshots snapshots;
    private final Loading loading;
    private final Saving saving;
    private final Logging logging;
    private final LogFeed feed;

    ReplicationSupport(
            FeatureContext context,
            SnapshotFiles files,
            Snapshots snapshots,
            Loading loading,
            Saving saving,
            Logging logging,
            LogFeed feed) {
        keyspace = context.keyspace();
        dispatcher = context.dispatcher();
        folder = context.folder();
        log = context.log();
        this.files = files;
        this.snapshots = snapshots;
        this.loading = loading;
        this.saving = saving;
        this.logging = logging;
        this.feed = feed;
    }

    @Override
    public void trackStream(Supplier<Optional<Position>> position, LongSupplier offset, Consumer<Position> onLoaded) {
        saving.setPositions(position);
        loading.onPositionAtStart(onLoaded);
        feed.setOffsets(offset);
    }

    @Override
    public boolean canStartSnapshot() {
        return !snapshots.isRunning() && !keyspace.isLoading() && !dispatcher.isInsideCommand();
    }

    @Override
    public void saveForReplicas(Consumer<Optional<Path>> onEnd) {
        Path file = saving.file();
        saving.saveInBackground();
        snapshots.whenOver(whole -> onEnd.accept(whole ? Optional.of(file) : Optional.empty()));
    }

    @Override
    public void streamToReplicas(OutputStream stream, Consumer<Boolean> onEnd) {
        saving.stream(stream);
        snapshots.whenOver(onEnd);
    }

    @Override
    public void cancelForReplicas() {
        if (snapshots.isRunning(Snapshots.Purpose.STREAM) || !saving.hasSavePoints()) {
            saving.abort();
        }
    }

    @Override
    public byte[] snapshotWithoutKeys(boolean withLibraries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        files.format()
                .newEncoder(
                        files.options(false),
                        Map.of(),
                        withLibraries ? files.libraries().sources() : List.of())
                .open(bytes)
                .finish();
        return bytes.toByteArray();
    }

    @Override
    public void deleteFileUnlessPersistent() {
        if (!saving.hasSavePoints() && !isLogWanted() && saving.file().toFile().delete()) {
            log.notice("Removed the RDB file used for replication, since this instance has no persistence enabled");
        }
    }

    @Override
    public Path transferFile() {
        return folder.path().resolve("temp-sync-" + folder.writerId() + ".rdb");
    }

    @Override
    public int load(Path received, OldData oldData) throws IOException {
        int database = replaceData(target -> files.format().read(received, target), Files.size(received), oldData);
        // Only now, so that a file which cannot be loaded never stops the next start.
        try {
            DurableFiles.replace(received, saving.file());
            saving.noteAllSaved();
        } catch (IOException e) {
            log.warning("Failed trying to rename the temp DB into " + saving.file() + ": " + e.getMessage());
        }
        return database;
    }

    @Override
    public int load(InputStream snapshot, long size, OldData oldData) throws IOException {
        return replaceData(target -> files.format().read(snapshot, size, target), size, oldData);
    }

    @Override
    public boolean isLogWanted() {
        return logging.enabledSetting().get();
    }

    @Override
    public void onLogSwitch(Runnable listener) {
        logging.enabledSetting().onChange(unused -> listener.run());
    }

    @Override
    public long syncedOffset() {
        return logging.isOn() ? feed.syncedOffset() : NOT_LOGGED;
    }

    @Override
    public String writeObstacle() {
        String obstacle = saving.writeObstacle();
        return obstacle != null ? obstacle : feed.writeObstacle();
    }

    private int replaceData(SnapshotIntake.Source source, long size, OldData oldData) throws IOException {
        saving.abort();
        logging.cancelRewrite();
        boolean aside = oldData == OldData.KEPT || oldData == OldData.SERVED;
        if (!aside) {
            log.notice("MASTER <-> REPLICA sync: Flushing old data");
            keyspace.flush(keyspace.databases(), oldData == OldData.FREED_LAZILY);
            files.clearLibraries();
        }
        List<Database> targets = aside ? keyspace.newDetachedDatabases() : keyspace.databases();
        boolean loaded = false;
        log.notice("MASTER <-> REPLICA sync: Loading DB in memory");
        keyspace.setServesWhileLoading(oldData == OldData.SERVED);
        try (SnapshotIntake intake = new SnapshotIntake(loading, keyspace, targets)) {
            loading.run(size == UNKNOWN_SIZE ? 0 : size, () -> intake.read("the master's snapshot", source));
            intake.addLibrariesTo(files.libraries(), FunctionLibraries.Policy.FLUSH);
            if (aside) {
                log.notice("MASTER <-> REPLICA sync: Swapping active DB with loaded DB");
                targets.forEach(target -> keyspace.swap(keyspace.database(target.index()), target));
            }
            loaded = true;
            keyspace.countChanges(loading.loadedKeys());
            return intake.streamDatabase();
        } finally {
            keyspace.setServesWhileLoading(false);
            if (aside || !loaded) {
                keyspace.flush(targets, true);
            }
            if (loaded || !aside) {
                logging.restart();
            }
        }
    }
}
