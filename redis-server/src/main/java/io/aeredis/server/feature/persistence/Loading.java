package io.aeredis.server.feature.persistence;

import io.aeredis.ae.EventLoop;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LoadTarget;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.KeyUsage;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.FunctionLibraries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;

/**
 * The state of loading. At the start, clients are served meanwhile, and get -LOADING for anything that needs the data.
 */
final class Loading {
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
    private long startMillis;
    private long totalBytes;
    private long loadedBytes;
    private long servedAtBytes;
    private long loadedKeys;
    private long expiredKeys;
    private boolean replaces;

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
        dispatcher.addAdmission(Admission.Stage.LOADING, call -> {
            if (keyspace.isLoading() && !call.is(CommandFlag.LOADING)) {
                throw ReplyError.coded("LOADING", "Redis is loading the dataset in memory");
            }
            return true;
        });
        context.info().add("persistence", this::describe);
    }

    /** Removes all keys and function libraries. */
    void clearData() {
        keyspace.flush(keyspace.databases(), false);
        files.clearLibraries();
    }

    /** Sets whether a key or library that exists is replaced, and not an error. */
    void setReplaces(boolean replaces) {
        this.replaces = replaces;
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
        try {
            reader.read();
        } finally {
            keyspace.setLoading(false);
        }
    }

    /**
     * Reads a snapshot into the keyspace, inside {@link #run}, and returns the offset at which it ends. Expired keys
     * are kept if commands are to be replayed on them.
     */
    long readSnapshot(Path file, boolean keepsExpired) throws IOException {

        try (KeyBatch batch = new KeyBatch(keyspace.storage())) {
            long end = files.format().read(file, targetFor(batch, keepsExpired));
            try {
                batch.store();
            } catch (IOException e) {
                throw new IOException(file + ", before offset " + end + ": " + e.getMessage(), e);
            }
            return end;
        }
    }

    private LoadTarget targetFor(KeyBatch batch, boolean keepsExpired) {
        long bytesBefore = loadedBytes;
        return new LoadTarget() {
            private int frequency = KeyUsage.UNKNOWN;

            @Override
            public void frequency(int count) {
                frequency = count;
            }

            @Override
            public Storage storage() {
                return keyspace.storage();
            }

            @Override
            public void put(int database, Slice key, Entry draft, long idleSeconds) throws IOException {
                if (!keepsExpired && draft.hasExpiry() && draft.expiresAt() < startMillis) {
                    draft.discard(false);
                    expiredKeys++;
                } else {
                    keyspace.usage().restore(draft, idleSeconds, frequency);
                    store(batch, database, key, draft);
                }
                frequency = KeyUsage.UNKNOWN;
                itemLoaded();
            }

            @Override
            public void library(Slice source) throws IOException {
                try {
                    files.libraries()
                            .add(
                                    List.of(source),
                                    replaces ? FunctionLibraries.Policy.REPLACE : FunctionLibraries.Policy.APPEND);
                } catch (ReplyError e) {
                    throw new IOException("a function library cannot be loaded: " + e.detail(), e);
                }
            }

            @Override
            public void progress(long offset) {
                advanceTo(bytesBefore + offset);
            }
        };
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

    private void store(KeyBatch batch, int database, Slice key, Entry draft) throws IOException {
        if (database < 0 || database >= keyspace.databases().size()) {
            draft.discard(false);
            throw new IOException("it has a key in database " + database + ", but 'databases' is "
                    + keyspace.databases().size());
        }

        Entry replaced = replaces ? keyspace.database(database).write(key) : null;
        if (replaced != null) {
            keyspace.database(database).delete(replaced, KeyEvent.DEL, false);
            keyspace.closeKeys();
        }
        batch.add(keyspace.database(database), key, draft);
        loadedKeys++;
    }

    private void serveClients() {
        servedAtBytes = loadedBytes;
        // Inside a command such as DEBUG RELOAD, the loop is in the middle of a turn already.
        if (dispatcher.currentClient() == null) {
            loop.turnWithoutWaiting();
        }
    }

    private void describe(Info.Fields fields) {
        fields.put("loading", keyspace.isLoading() ? 1 : 0)
                .put("rdb_last_load_keys_expired", expiredKeys)
                .put("rdb_last_load_keys_loaded", loadedKeys);
        if (keyspace.isLoading()) {
            double done = (double) loadedBytes / (double) Math.max(totalBytes, 1);
            double elapsedSeconds = (double) (loop.clock().epochMillis() - startMillis) / 1000;
            fields.put("loading_start_time", startMillis / 1000)
                    .put("loading_total_bytes", totalBytes)
                    .put("loading_loaded_bytes", loadedBytes)
                    .put("loading_loaded_perc", String.format(Locale.ROOT, "%.2f", 100 * done))
                    .put("loading_eta_seconds", done == 0 ? 1 : (long) (elapsedSeconds * (1 - done) / done));
        }
    }
}
