package io.aeredis.server.feature.persistence;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LoadTarget;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.FunctionLibraries;
import io.aeredis.server.spi.Persistence;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Puts the content of one snapshot into databases. */
final class SnapshotIntake implements LoadTarget, AutoCloseable {
    /** Reads a snapshot into a target, and returns the offset at which it ends. */
    @FunctionalInterface
    interface Source {
        long readInto(LoadTarget target) throws IOException;
    }

    private final Loading loading;
    private final Keyspace keyspace;
    private final List<Database> databases;
    private final KeyBatch batch;
    private final PositionFacts position;
    private final List<Slice> libraries = new ArrayList<>();
    private final long bytesBefore;
    private Consumer<Persistence.Position> onPosition = unused -> {};
    private boolean keepsExpired = true;
    private boolean replaces;

    SnapshotIntake(Loading loading, Keyspace keyspace, List<Database> databases) {
        this.loading = loading;
        this.keyspace = keyspace;
        this.databases = databases;
        batch = new KeyBatch(keyspace.storage());
        position = new PositionFacts(databases.size());
        bytesBefore = loading.loadedBytes();
    }

    void setKeepsExpired(boolean keepsExpired) {
        this.keepsExpired = keepsExpired;
    }

    /** Sets whether a key that exists is replaced, and not an error. */
    void setReplaces(boolean replaces) {
        this.replaces = replaces;
    }

    void onPosition(Consumer<Persistence.Position> listener) {
        onPosition = listener;
    }

    /** Stores all keys, and returns the offset at which the snapshot ends. The name is for errors. */
    long read(String name, Source source) throws IOException {
        long end = source.readInto(this);
        try {
            batch.store();
        } catch (IOException e) {
            throw new IOException(name + ", before offset " + end + ": " + e.getMessage(), e);
        }
        return end;
    }

    /** Adds the function libraries that have been read: all of them, or none. */
    void addLibrariesTo(FunctionLibraries target, FunctionLibraries.Policy policy) throws IOException {
        try {
            target.add(libraries, policy);
        } catch (ReplyError e) {
            throw new IOException("a function library cannot be loaded: " + e.detail(), e);
        }
    }

    int streamDatabase() {
        return position.database();
    }

    @Override
    public void fact(String name, Slice value) {
        position.read(name, value).ifPresent(onPosition);
    }

    @Override
    public Storage storage() {
        return keyspace.storage();
    }

    @Override
    public void put(int database, Slice key, Entry draft, long idleSeconds, int frequency) throws IOException {
        if (database < 0 || database >= databases.size()) {
            draft.discard(false);
            throw new IOException("it has a key in database " + database + ", but 'databases' is " + databases.size());
        }
        if (!keepsExpired && draft.hasExpiry() && draft.expiresAt() < loading.startMillis()) {
            draft.discard(false);
            loading.keyExpired(databases.get(database), key);
        } else {
            keyspace.usage().restore(draft, idleSeconds, frequency);
            store(databases.get(database), key, draft);
        }

        loading.itemLoaded();
    }

    @Override
    public void library(Slice source) {
        libraries.add(source.copy());
    }

    @Override
    public void progress(long offset) {
        loading.advanceTo(bytesBefore + offset);
    }

    @Override
    public void close() {
        batch.close();
    }

    private void store(Database database, Slice key, Entry draft) throws IOException {
        Entry replaced = replaces ? database.write(key) : null;
        if (replaced != null) {
            database.delete(replaced, KeyEvent.DEL, false);
            keyspace.closeKeys();
        }
        batch.add(database, key, draft);
        loading.keyLoaded();
    }
}
