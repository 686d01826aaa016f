package io.aeredis.server.feature.persistence;

import io.aeredis.ae.EventLoop;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.LazyFree;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.FunctionLibraries;
import io.aeredis.server.spi.Persistence;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * The state of loading. At the start, clients are served meanwhile, and get -LOADING for anything that needs the data.
 */
final class Loading {
    /** Why a snapshot file is read. */
    enum Occasion {
        /** The server starts, and replication goes on from the file. */
        START,
        RELOAD,
        /** A key or library that exists is replaced, and not an error. */
        MERGE,
        /** Commands are to be replayed on it, which need the keys that have expired since. */
        LOG_BASE
    }

    /** Reads files. */
    @FunctionalInterface
    interface Reader {
        void read() throws IOException;
    }

    private final Keyspace keyspace;
    private final EventLoop loop;
    private final Dispatcher dispatcher;
    private final SnapshotFiles files;
    private final Setting<Long> delayMicrosPerKey;
    private final Setting<Long> serveEveryBytes;
    private final Admission.Switch refusal;
    private long startMillis;
    private long totalBytes;
    private long loadedBytes;
    private long servedAtBytes;
    private long loadedKeys;
    private long expiredKeys;

    private Consumer<Persistence.Position> onPosition = unused -> {};

    Loading(FeatureContext context, SnapshotFiles files) {
        this.keyspace = context.keyspace();
        this.loop = context.loop();
        this.dispatcher = context.dispatcher();
        this.files = files;
        this.delayMicrosPerKey = context.config()
                .setting("key-load-delay", SettingTypes.integer(0, Integer.MAX_VALUE), "0")
                .hidden()
                .describedAs("Microseconds that loading waits after each key or command, for tests.");
        this.serveEveryBytes = context.config()
                .setting(
                        "loading-process-events-interval-bytes",
                        SettingTypes.integer(1024, Integer.MAX_VALUE),
                        "2097152")
                .hidden()
                .describedAs("How much is loaded between two turns of answering clients.");
        refusal = dispatcher.addAdmission(Admission.Stage.LOADING, call -> {
            if (keyspace.servesWhileLoading() ? call.is(CommandFlag.NO_ASYNC_LOADING) : !call.is(CommandFlag.LOADING)) {
                throw ReplyError.coded("LOADING", "Redis is loading the dataset in memory");
            }
            return true;
        });
        refusal.set(false);
        context.info().add("persistence", this::describe);
    }

    /** Removes all keys and function libraries. */
    void clearData() {
        keyspace.flush(keyspace.databases(), false);
        files.clearLibraries();
    }

    /** Runs the reader in the loading state, in which nothing expires. The size of its files is for INFO. */
    void run(long bytes, Reader reader) throws IOException {
        startMillis = loop.clock().epochMillis();
        totalBytes = bytes;
        loadedBytes = 0;
        servedAtBytes = 0;
        loadedKeys = 0;
        expiredKeys = 0;
        keyspace.freezeTime(startMillis);
        keyspace.setLoading(true);
        refusal.set(true);
        try {
            reader.read();
        } finally {
            loadedBytes = 0;
            keyspace.setLoading(false);
            refusal.set(false);
        }
    }

    /** Reads a snapshot into the keyspace, inside {@link #run}, and returns the offset at which it ends. */
    long readSnapshot(Path file, Occasion occasion) throws IOException {
        boolean replaces = occasion == Occasion.MERGE;
        try (SnapshotIntake intake = new SnapshotIntake(this, keyspace, keyspace.databases())) {
            intake.setKeepsExpired(occasion == Occasion.LOG_BASE || keyspace.isReplica());
            intake.setReplaces(replaces);
            if (occasion == Occasion.START) {
                intake.onPosition(onPosition);
            }
            long end = intake.read(file.toString(), target -> files.format().read(file, target));
            intake.addLibrariesTo(
                    files.libraries(), replaces ? FunctionLibraries.Policy.REPLACE : FunctionLibraries.Policy.APPEND);
            return end;
        }
    }

    /** Notes how many bytes of all files have been read, and now and then serves clients. No key may be open. */
    void advanceTo(long bytes) {
        loadedBytes = bytes;
        if (loadedBytes - servedAtBytes >= serveEveryBytes.get()) {
            serveClients();
        }
    }

    /** Follows each key or command. */
    void itemLoaded() {
        if (delayMicrosPerKey.get() > 0) {
            LockSupport.parkNanos(delayMicrosPerKey.get() * 1000);
            serveClients();
        }
    }

    long loadedKeys() {
        return loadedKeys;
    }

    long expiredKeys() {
        return expiredKeys;
    }

    long loadedBytes() {
        return loadedBytes;
    }

    long startMillis() {
        return startMillis;
    }

    void onPositionAtStart(Consumer<Persistence.Position> listener) {
        onPosition = listener;
    }

    void keyLoaded() {
        loadedKeys++;
    }

    /** Replicas that resume still have the key. */
    void keyExpired(Database database, Slice key) {
        expiredKeys++;
        dispatcher
                .effects()
                .beginForReplicas(database)
                .add(keyspace.removalCommand(LazyFree.EXPIRE))
                .add(key);
        if (!dispatcher.isInsideCommand()) {
            dispatcher.effects().flush(false);
        }
    }

    private void serveClients() {
        servedAtBytes = loadedBytes;
        // Inside a command such as DEBUG RELOAD, the loop is in the middle of a turn already.
        if (dispatcher.currentClient() == null) {
            loop.turnWithoutWaiting();
        }
    }

    private void describe(Info.Fields fields) {
        fields.put("loading", keyspace.isLoading() && !keyspace.servesWhileLoading() ? 1 : 0)
                .put("async_loading", keyspace.servesWhileLoading() ? 1 : 0)
                .put("rdb_last_load_keys_expired", expiredKeys)
                .put("rdb_last_load_keys_loaded", loadedKeys);
        if (keyspace.isLoading()) {
            double done = totalBytes == 0 ? 0 : (double) loadedBytes / (double) totalBytes;
            double elapsedSeconds = (double) (loop.clock().epochMillis() - startMillis) / 1000;
            fields.put("loading_start_time", startMillis / 1000)
                    .put("loading_total_bytes", totalBytes)
                    .put("loading_loaded_bytes", loadedBytes)
                    .put("loading_loaded_perc", String.format(Locale.ROOT, "%.2f", 100 * done))
                    .put("loading_eta_seconds", done == 0 ? 1 : (long) (elapsedSeconds * (1 - done) / done));
        }
    }
}
