package io.aeredis.server.keyspace;

import io.aeredis.ds.Entry;
import io.aeredis.ds.KeyTable;
import io.aeredis.ds.Reclaimer;
import io.aeredis.ds.Storage;
import io.aeredis.ds.Value;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** All databases of a server, and the time at which the running command sees them. */
public final class Keyspace {

    final OpenEntries openEntries;
    final Counter hits;
    final Counter misses;
    final Counter expirations;
    final Counter fieldExpirations;
    KeyspaceListener[] listeners = {};
    SnapshotWalk walk;
    KeyspaceListener[] keyEventListeners = {};

    private final Storage storage;
    private final List<Database> databases = new ArrayList<>();
    private final Set<LazyFree> lazy = EnumSet.noneOf(LazyFree.class);
    private final KeyUsage usage;
    private final boolean clustered;
    private long nowMillis;

    private boolean recordsAccess = true;
    private boolean expiresActively = true;
    private boolean loading;
    private boolean servesWhileLoading;
    private boolean replica;
    private boolean obeying;
    private boolean writesPaused;
    private long changeCount;

    public Keyspace(Storage storage, Config config, Info info) {
        this.storage = storage;
        this.openEntries = new OpenEntries(storage);
        this.usage = new KeyUsage(storage.random());
        this.hits = info.counter("keyspace_hits");
        this.misses = info.counter("keyspace_misses");
        this.expirations = info.counter("expired_keys");
        this.fieldExpirations = info.counter("expired_subkeys");
        clustered = config.setting("cluster-enabled", SettingTypes.yesNo(), "no")
                .immutable()
                .describedAs("Whether the server is a node of a cluster.")
                .get();
        Setting<Long> count = config.setting("databases", SettingTypes.integer(1, 1 << 20), "16")
                .immutable()
                .describedAs("How many databases there are. A cluster has one.");
        if (clustered) {
            count.set(1L);
        }
        for (int index = 0; index < count.get(); index++) {
            databases.add(new Database(this, index));
        }
    }

    /** Tells whether the server is in cluster mode, where there is one database and it finds its keys by slot. */
    public boolean isClustered() {
        return clustered;
    }

    public Storage storage() {
        return storage;
    }

    public List<Database> databases() {
        return Collections.unmodifiableList(databases);
    }

    public Database database(int index) {
        return databases.get(index);
    }

    /** Adds a listener, which hears everything but {@link KeyspaceListener#keyEvent} until it asks for that too. */
    public void addListener(KeyspaceListener listener) {
        listeners = Arrays.copyOf(listeners, listeners.length + 1);
        listeners[listeners.length - 1] = listener;
    }

    /**
     * Sets whether a listener hears key events. Every write pays for each that does, so ask only while there is a need.
     */
    public void setHearsKeyEvents(KeyspaceListener listener, boolean hears) {
        List<KeyspaceListener> hearing = Arrays.asList(keyEventListeners);
        if (hearing.contains(listener) != hears) {
            keyEventListeners = Arrays.stream(listeners)
                    .filter(known -> known.equals(listener) ? hears : hearing.contains(known))
                    .toArray(KeyspaceListener[]::new);
        }
    }

    /** Drops the callbacks of a module that is being unloaded. */
    public void forget(Predicate<Object> belongs) {
        listeners = Arrays.stream(listeners).filter(belongs.negate()).toArray(KeyspaceListener[]::new);
        keyEventListeners =
                Arrays.stream(keyEventListeners).filter(belongs.negate()).toArray(KeyspaceListener[]::new);
    }

    /** Returns the time in epoch milliseconds. It stands still for a command, transaction or script. */
    public long now() {
        return nowMillis;
    }

    public void freezeTime(long epochMillis) {
        if (epochMillis != nowMillis) {
            nowMillis = epochMillis;
            usage.setTime(epochMillis);
        }
    }

    public boolean hasExpired(Entry entry) {
        return entry.hasExpiry() && hasPassed(entry.expiresAt());
    }

    /**
     * Tells whether a time of expiry is over. None is while loading or for a master's command: what was logged or sent
     * met the data as it was then.
     */
    public boolean hasPassed(long expiresAt) {
        return nowMillis > expiresAt && !obeying && (!loading || servesWhileLoading);
    }

    /** Tells whether giving this time of expiry means deleting. */
    public boolean isDue(long expiresAt) {
        return nowMillis >= expiresAt && !loading && !replica;
    }

    /** Tells whether the data must stay as it is. What has expired is then hidden, but not deleted. */
    public boolean areWritesPaused() {
        return writesPaused;
    }

    public void setWritesPaused(boolean paused) {
        writesPaused = paused;
    }

    /** Tells whether the server follows a master, which alone decides when something has expired. */
    public boolean isReplica() {
        return replica;
    }

    public void setReplica(boolean replica) {
        this.replica = replica;
    }

    /** Tells whether the running command comes from the master. */
    public boolean isObeying() {
        return obeying;
    }

    public void setObeying(boolean obeying) {
        this.obeying = obeying;
    }

    /** Tells whether reading leaves what has expired in place. */
    public boolean hidesExpired() {
        return writesPaused || replica;
    }

    /** Tells whether the load goes into {@linkplain #newDetachedDatabases other databases} while these are in use. */
    public boolean servesWhileLoading() {
        return servesWhileLoading;
    }

    public void setServesWhileLoading(boolean serves) {
        servesWhileLoading = serves;
    }

    /** Returns empty databases that no client sees. No snapshot may start until they are swapped in or flushed. */
    public List<Database> newDetachedDatabases() {
        return databases.stream()
                .map(database -> new Database(this, database.index()))
                .toList();
    }

    public boolean isLoading() {
        return loading;
    }

    public void setLoading(boolean loading) {
        this.loading = loading;
    }

    /** Starts a snapshot of the data as it is now. Any earlier walk must have ended. */
    public SnapshotWalk startWalk(SnapshotWalk.Sink sink) {
        if (walk != null) {
            throw new IllegalStateException("A snapshot walk is under way");
        }
        walk = new SnapshotWalk(this, sink);
        return walk;
    }

    /** Tells whether a snapshot is in the middle of a value, so that no record may move. */
    public boolean isPinned() {
        return walk != null && walk.isInsideHugeKey();
    }

    /** Tells whether a key could only be removed after a long wait for the running snapshot to save it. */
    public boolean isSlowToRemove(Entry entry) {
        return !entry.isSaved() && SnapshotWalk.isHuge(entry);
    }

    public KeyUsage usage() {
        return usage;
    }

    public boolean isLazy(LazyFree cause) {
        return lazy.contains(cause);
    }

    public void setLazy(LazyFree cause, boolean on) {
        if (on) {
            lazy.add(cause);
        } else {
            lazy.remove(cause);
        }
        storage.setFreesReplacedLazily(isLazy(LazyFree.SERVER_DEL));
    }

    /** Returns the command as which such a removal is propagated. */
    public String removalCommand(LazyFree cause) {
        return isLazy(cause) ? "UNLINK" : "DEL";
    }

    /** Returns the 24-bit clock, in seconds, with which the use of keys is recorded. */
    public int accessClock() {
        return usage.clock();
    }

    /** Tells whether what has expired is sought out and removed, and not only when it is asked for. */
    public boolean expiresActively() {
        return expiresActively && !loading && !hidesExpired();
    }

    public void setExpiresActively(boolean expiresActively) {
        this.expiresActively = expiresActively;
    }

    /** Sets whether opening a key counts as a use of it. */
    public void setRecordsAccess(boolean recordsAccess) {
        this.recordsAccess = recordsAccess;
    }

    /** Returns how many changes commands have made so far. */
    public long changeCount() {
        return changeCount;
    }

    public void countChanges(long count) {
        changeCount += count;
    }

    /** Returns an empty value under no key. It is freed when the command ends, unless it has been stored by then. */
    public <V extends Value> V draft(Class<V> type) {
        Entry entry = openEntries.spare();
        V value = entry.draft(type);
        storage.setInterruptible(true);
        openEntries.markProvisional(openEntries.keep(entry));
        return value;
    }

    /** Like {@link #draft}, holding a copy of an entry's value and expiry. */
    public Entry draftCopyOf(Entry source) {
        Entry entry = openEntries.spare();
        entry.draftCopyOf(source);
        openEntries.markProvisional(openEntries.keep(entry));
        return entry;
    }

    /** Ends the use of every open entry and draft. Follows each command, and suits loops over many keys too. */
    public void closeKeys() {
        openEntries.closeAll();
    }

    /** Removes the strings that a command has created, but found no memory to fill. */
    public void dropUnfilled() {
        openEntries.dropUnfilled();
    }

    /** Notes that the running command has ended, so that no draft is being built any more. */
    public void endCommand() {
        storage.setInterruptible(false);
        closeKeys();
    }

    /** Empties databases and returns how many keys they had. If {@code lazily}, the memory is freed in slices. */
    public long flush(List<Database> targets, boolean lazily) {
        long removed = 0;
        for (Database database : targets) {
            Arrays.stream(listeners).forEach(listener -> listener.flushing(database));
            closeKeys();
            KeyTable keys = database.table;
            removed += keys.size();
            database.table = new KeyTable(storage, clustered);
            if (walk != null && walk.keep(keys)) {
                continue;
            }
            if (lazily) {
                storage.reclaimer().releaseLater(keys);
            } else {
                Reclaimer.releaseNow(keys);
            }
        }
        Arrays.stream(listeners).forEach(KeyspaceListener::flushed);
        return removed;
    }

    /** Empties every database as FLUSHALL does. */
    public void flushAll(boolean lazily) {
        flush(databases, lazily);
        Arrays.stream(listeners).forEach(KeyspaceListener::flushedAll);
    }

    /** Exchanges the keys of two databases. Clients stay with their database's number. */
    public void swap(Database first, Database second) {
        Arrays.stream(listeners).forEach(listener -> listener.swapping(first, second));
        KeyTable keys = first.table;
        first.table = second.table;
        second.table = keys;
    }

    Entry touch(Entry entry) {
        if (entry != null && recordsAccess) {
            usage.touch(entry);
        }
        return entry;
    }
}
