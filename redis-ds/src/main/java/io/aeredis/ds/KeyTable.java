package io.aeredis.ds;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.dict.Dict;
import io.aeredis.ds.store.PageStore;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;

/**
 * The keys of one database: a dict of all their records, one of those that expire, and one of those whose fields do.
 */
public final class KeyTable implements Reclaimable {

    private final Storage storage;
    private final PageStore pages;
    private final Dict all;
    private final Dict expiring;
    private final Dict withExpiringFields;
    private final Entry visited;

    /** Null outside cluster mode. */
    private final SlotIndex bySlot;

    public KeyTable(Storage storage) {
        this(storage, false);
    }

    /** If {@code indexesSlots}, keys can be found by their hash slot. */
    public KeyTable(Storage storage, boolean indexesSlots) {
        this.storage = storage;
        this.pages = storage.pages();
        Dict.Keys keys = (address, into) -> KeyRecord.keyOf(pages.array(address), PageStore.offset(address), into);
        this.all = storage.newDict(keys);
        this.expiring = storage.newDict(keys);
        this.withExpiringFields = storage.newDict(keys);
        this.visited = new Entry(storage);
        this.bySlot = indexesSlots ? new SlotIndex(storage, keys) : null;
    }

    public long size() {
        return all.size();
    }

    public long expiringSize() {
        return expiring.size();
    }

    public long withExpiringFieldsSize() {
        return withExpiringFields.size();
    }

    /** Points the entry at the key and returns true, or returns false. */
    public boolean find(Slice key, Entry into) {
        long hash = all.hash(key);
        long address = all.find(key, hash);
        if (address == PageStore.NULL) {
            return false;
        }
        into.hash = hash;
        into.table = this;
        into.load(address);
        return true;
    }

    /** Adds a key that is not in the table, with an empty value. */
    public <V extends Value> V add(Slice key, Entry into, Class<V> type) {
        add(key, into, type, Entry.NO_EXPIRY, 0);
        into.value().initialize();
        return type.cast(into.value());
    }

    /** Adds a key that is not in the table. The caller fills in the payload. */
    public void add(Slice key, Entry into, Class<? extends Value> type, long expiresAt, int payloadLength) {
        into.create(key, type, expiresAt, payloadLength);
        link(key, into);
    }

    /** Stores a draft under a key that is not in the table. */
    public void adopt(Slice key, Entry draft) {
        draft.rename(key);
        link(key, draft);
    }

    void unlink(Entry entry) {
        all.remove(entry.hash, entry.address);
        if (bySlot != null) {
            bySlot.remove(entry);
        }
        follow(expiring, entry, entry.address, entry.hasExpiry(), false);
        follow(withExpiringFields, entry, entry.address, entry.hasExpiringFields(), false);
        entry.table = null;
    }

    /** Points the entry at a random key and returns true, or returns false if there is none. */
    public boolean random(Entry into) {
        return random(false, into);
    }

    /** Like {@link #random(Entry)}, perhaps only among the keys that have an expiry. */
    public boolean random(boolean expiringOnly, Entry into) {
        long address = dict(expiringOnly).random(storage.random());
        if (address != PageStore.NULL) {
            into.table = this;
            into.hash = all.hashOfRecord(address);
            into.load(address);
        }
        return address != PageStore.NULL;
    }

    /** Visits the keys at a SCAN cursor and returns the next one. Visitors only read. */
    public long scan(long cursor, Consumer<Entry> visitor) {
        return all.scan(cursor, visiting(visitor));
    }

    /** Like {@link #scan}, over the keys that have an expiry. */
    public long scanExpiring(long cursor, Consumer<Entry> visitor) {
        return expiring.scan(cursor, visiting(visitor));
    }

    /** Like {@link #scan}, over the hashes that may have fields with an expiry. */
    public long scanWithExpiringFields(long cursor, Consumer<Entry> visitor) {
        return withExpiringFields.scan(cursor, visiting(visitor));
    }

    public void forEach(Consumer<Entry> visitor) {
        all.forEach(visiting(visitor));
    }

    public long sizeOfSlot(int slot) {
        return bySlot.size(slot);
    }

    /** Returns copies of up to {@code limit} keys of a hash slot. */
    public List<Slice> keysOfSlot(int slot, long limit) {
        List<Slice> keys = new ArrayList<>();
        LongConsumer taker = visiting(entry -> {
            if (keys.size() < limit) {
                keys.add(entry.key().copy());
            }
        });
        long cursor = 0;
        do {
            cursor = bySlot.scan(slot, cursor, taker);
        } while (cursor != 0 && keys.size() < limit);
        return keys;
    }

    /** Returns the size of the buckets that find all keys. */
    public long indexBytes() {
        return all.memoryBytes() + (bySlot == null ? 0 : bySlot.memoryBytes());
    }

    /** Returns the size of the buckets that find what expires. */
    public long expiryIndexBytes() {
        return expiring.memoryBytes() + withExpiringFields.memoryBytes();
    }

    /** Describes the table of all keys for people. */
    public String describe() {
        return all.describe();
    }

    public String describeExpiring() {
        return expiring.describe();
    }

    /** Advances any resize by a small step, and returns whether one is still under way. */
    public boolean rehashStep() {
        all.rehashStep();
        expiring.rehashStep();
        withExpiringFields.rehashStep();
        return all.isRehashing() || expiring.isRehashing() || withExpiringFields.isRehashing();
    }

    /** See {@link Dict#touchAhead}. */
    public long touchAhead(long[] hashes, int count) {
        return all.touchAhead(hashes, count);
    }

    @Override
    public boolean release(int budget) {
        return expiring.drain(budget, address -> {})
                && withExpiringFields.drain(budget, address -> {})
                && (bySlot == null || bySlot.drain(budget))
                && all.drain(budget, address -> {
                    visited.load(address);
                    visited.discard(budget != Integer.MAX_VALUE);
                });
    }

    Dict dict(boolean expiringOnly) {
        return expiringOnly ? expiring : all;
    }

    /** Like {@link LargeValue#defragment}, for the keys' records, their values' bytes and the buckets. */
    long defragment(long cursor, int budget) {
        long next = Dict.inTurn(
                cursor,
                at -> all.defragment(at, budget, this::relocate),
                at -> expiring.defragment(at, budget, LongUnaryOperator.identity()),
                at -> withExpiringFields.defragment(at, budget, LongUnaryOperator.identity()),
                at -> bySlot == null ? 0 : bySlot.defragment(at));
        visited.detach();
        return next;
    }

    private long relocate(long address) {
        long movesBefore = pages.movedCount();
        long moved = pages.relocate(address);
        visited.load(moved);
        visited.relocatePayload();
        if (pages.movedCount() > movesBefore) {
            storage.movedKeys++;
        } else {
            storage.stayedKeys++;
        }
        if (moved != address && (bySlot != null || visited.hasExpiry() || visited.hasExpiringFields())) {
            visited.hash = all.hashOfRecord(moved);
            if (bySlot != null) {
                bySlot.moved(visited, address);
            }
            follow(expiring, visited, address, visited.hasExpiry(), visited.hasExpiry());
            follow(withExpiringFields, visited, address, visited.hasExpiringFields(), visited.hasExpiringFields());
        }
        return moved;
    }

    void reshaped(Entry entry, long oldAddress, boolean hadExpiry, boolean hadExpiringFields) {
        follow(all, entry, oldAddress, true, true);
        if (bySlot != null && entry.address != oldAddress) {
            bySlot.moved(entry, oldAddress);
        }
        follow(expiring, entry, oldAddress, hadExpiry, entry.hasExpiry());
        follow(withExpiringFields, entry, oldAddress, hadExpiringFields, entry.hasExpiringFields());
    }

    private void link(Slice key, Entry entry) {
        entry.hash = all.hash(key);
        all.add(entry.hash, entry.address);
        if (bySlot != null) {
            bySlot.add(entry);
        }
        follow(expiring, entry, entry.address, false, entry.hasExpiry());
        follow(withExpiringFields, entry, entry.address, false, entry.hasExpiringFields());
        entry.table = this;
        entry.markSaved();
    }

    /** Brings a dict up to date with a record that may have moved, and may have joined or left it. */
    private static void follow(Dict dict, Entry entry, long oldAddress, boolean wasIn, boolean belongsIn) {
        if (wasIn && !belongsIn) {
            dict.remove(entry.hash, oldAddress);
        } else if (!wasIn && belongsIn) {
            dict.add(entry.hash, entry.address);
        } else if (wasIn && oldAddress != entry.address) {
            dict.replace(entry.hash, oldAddress, entry.address);
        }
    }

    private LongConsumer visiting(Consumer<Entry> visitor) {
        return address -> {
            visited.load(address);
            visitor.accept(visited);
        };
    }
}
