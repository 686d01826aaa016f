package io.aeredis.server.keyspace;

import io.aeredis.ds.Entry;
import io.aeredis.ds.KeyTable;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.string.StringValue;
import java.util.OptionalLong;

/**
 * One numbered database. Each way of opening a key first removes it, or the fields of a hash, if expired, and returns
 * null if there is no such key. The entry is good until the command ends.
 */
public final class Database {
    /** In place of a time of expiry: keep the one that the key has. */
    public static final long KEEP_EXPIRY = -2;

    /** While expired keys cannot be deleted, there may be no others to draw. As in Redis, one of them does then. */
    private static final int MAX_HIDDEN_DRAWS = 100;

    private final Keyspace keyspace;
    private final OpenEntries open;
    private final int index;
    KeyTable table;

    Database(Keyspace keyspace, int index) {
        this.keyspace = keyspace;
        this.open = keyspace.openEntries;
        this.index = index;
        this.table = new KeyTable(keyspace.storage(), keyspace.isClustered());
    }

    public int index() {
        return index;
    }

    /** Returns the keys as they are, expired ones included, for counting and walking. */
    public KeyTable table() {
        return table;
    }

    /** Opens a key for reading. This counts as a hit or a miss, and as a use of the key. */
    public Entry read(Slice key) {
        return keyspace.touch(inspect(key));
    }

    /** Opens a key for a look at its metadata. This counts as a hit or a miss, but not as a use. */
    public Entry inspect(Slice key) {
        Entry entry = peek(key);
        if (entry == null) {
            keyspace.misses.increment();
            report(key, KeyEvent.KEY_MISS);
        } else {
            keyspace.hits.increment();
        }
        return entry;
    }

    /** Opens a key for reading, leaving no trace of it. */
    public Entry peek(Slice key) {
        return open(key, !keyspace.hidesExpired());
    }

    private Entry open(Slice key, boolean mayDelete) {
        Entry entry = open.spare();
        if (!table.find(key, entry)) {
            return null;
        }
        entry = open.keep(entry);
        if (keyspace.hasExpired(entry)) {
            if (mayDelete) {
                expire(entry);
            }
            return null;
        }
        if (entry.hasExpiringFields() && mayDelete && keyspace.hasPassed(((HashValue) entry.value()).firstExpiry())) {
            expireFields(entry, Integer.MAX_VALUE);
        }
        return entry.exists() ? entry : null;
    }

    /** Removes up to {@code maxCount} expired fields of a hash, and returns how many. */
    public int expireFields(Slice key, int maxCount) {
        Entry entry = open.spare();
        return table.find(key, entry) && entry.hasExpiringFields() ? expireFields(open.keep(entry), maxCount) : 0;
    }

    private int expireFields(Entry entry, int maxCount) {
        preserve(entry);
        HashValue hash = (HashValue) entry.value();
        int removed = hash.removeExpired(keyspace.now(), maxCount, field -> {
            for (KeyspaceListener listener : keyspace.listeners) {
                listener.fieldExpired(this, entry.key(), field);
            }
        });
        if (removed > 0) {
            keyspace.fieldExpirations.add(removed);
            report(entry.key(), KeyEvent.HEXPIRED);
        }
        if (hash.shouldVanish()) {
            delete(entry, KeyEvent.DEL, true);
        }
        return removed;
    }

    /** Opens a key for changing or removing it. Every change to an existing key starts here. */
    public Entry write(Slice key) {
        Entry entry = open(key, true);
        if (entry != null) {
            preserve(entry);
        }
        return keyspace.touch(entry);
    }

    /** Returns the key's time of expiry, past or not, without removing it; nothing if there is no such key. */
    public OptionalLong storedExpiry(Slice key) {
        Entry entry = open.spare();
        return table.find(key, entry) ? OptionalLong.of(entry.expiresAt()) : OptionalLong.empty();
    }

    /** Adds a key that was just found missing. If its value is an empty collection when the command ends, it goes. */
    public <V extends Value> V create(Slice key, Class<V> type) {
        Entry entry = open.spare();
        V value = table.add(key, entry, type);
        open.markProvisional(open.keep(entry));
        added(entry);
        return value;
    }

    /** Sets a key to a string, whatever it held before. */
    public StringValue putString(Slice key, Slice content, long expiresAt) {
        Entry entry = write(key);
        if (entry == null) {
            entry = open.spare();
            table.add(
                    key,
                    entry,
                    StringValue.class,
                    expiresAt == KEEP_EXPIRY ? Entry.NO_EXPIRY : expiresAt,
                    content.length());
            added(open.keep(entry));
        } else {
            entry.reset(StringValue.class, expiresAt == KEEP_EXPIRY ? entry.expiresAt() : expiresAt, content.length());
        }
        StringValue string = (StringValue) entry.value();
        string.set(content);
        return string;
    }

    /** Stores a draft, with its expiry, in place of whatever the key held. The draft becomes the key's entry. */
    public void put(Slice key, Entry draft) {
        Entry replaced = write(key);
        // A renamed key brings its history of use along, and a new value inherits that of the old one.
        if (draft.access() == 0) {
            draft.setAccess(replaced == null ? keyspace.usage().ofNewKey() : replaced.access());
        }
        if (replaced != null) {
            replaced.unlink();
            replaced.discard(keyspace.isLazy(LazyFree.SERVER_DEL));
        }
        table.adopt(key, draft);
        if (replaced == null) {
            report(draft.key(), KeyEvent.NEW);
        }
    }

    /** Stores a draft that was read from a file, without any event. Returns false if the key exists. */
    public boolean load(Slice key, Entry draft) {
        if (table.find(key, open.spare())) {
            return false;
        }
        table.adopt(key, draft);
        return true;
    }

    /** Takes a key out, as a draft that can be {@linkplain #put put} elsewhere. */
    public Entry take(Entry entry) {
        entry.unlink();
        open.markProvisional(entry);
        return entry;
    }

    /** Removes a key and reports the event. If {@code lazily}, a large value is freed between later commands. */
    public void delete(Entry entry, KeyEvent event, boolean lazily) {
        entry.unlink();
        try {
            report(entry.key(), event);
        } finally {
            entry.discard(lazily);
        }
    }

    /** Removes a key to make room. A large value is freed later. */
    public void evict(Entry entry) {
        preserve(entry);
        for (KeyspaceListener listener : keyspace.listeners) {
            listener.keyEvicted(this, entry.key());
        }
        delete(entry, KeyEvent.EVICTED, true);
    }

    /** Tells the listeners what happened to a key. */
    public void report(Slice key, KeyEvent event) {
        for (KeyspaceListener listener : keyspace.keyEventListeners) {
            listener.keyEvent(this, key, event);
        }
    }

    /** Opens a random key, or returns null if there is none. */
    public Entry random() {
        int hidden = 0;
        while (table.random(open.spare())) {
            Entry entry = open.spare();
            if (!keyspace.hasExpired(entry) || hidden == MAX_HIDDEN_DRAWS) {
                return open.keep(entry);
            }
            if (keyspace.hidesExpired()) {
                hidden++;
            } else {
                expire(entry);
            }
        }
        return null;
    }

    private void preserve(Entry entry) {
        if (!entry.isSaved()) {
            keyspace.walk.preserve(table, entry);
        }
    }

    private void added(Entry entry) {
        entry.setAccess(keyspace.usage().ofNewKey());
        report(entry.key(), KeyEvent.NEW);
    }

    private void expire(Entry entry) {
        preserve(entry);
        keyspace.expirations.increment();
        for (KeyspaceListener listener : keyspace.listeners) {
            listener.keyExpired(this, entry.key());
        }
        delete(entry, KeyEvent.EXPIRED, true);
    }
}
