package io.aeredis.ds;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.dict.Dict;
import io.aeredis.ds.store.PageStore;
import java.util.function.IntFunction;

/**
 * The best keys to evict among those sampled so far. A candidate is only a record's hash and address, so nothing is
 * copied; whether it is still there, and still as good, is checked when its turn comes.
 */
public final class EvictionPool {
    public static final int NONE = -1;

    /** Says how good a key is to evict: the higher, the better. */
    @FunctionalInterface
    public interface Ranking {
        long rank(int access, long expiresAt);
    }

    private static final int CAPACITY = 16;
    private static final int MAX_SAMPLE = 64;

    private final Storage storage;
    private final PageStore pages;
    private final IntFunction<KeyTable> tables;
    private final boolean expiringOnly;
    private final Ranking ranking;

    // The candidates, from the worst to the best.
    private final long[] ranks = new long[CAPACITY];
    private final long[] addresses = new long[CAPACITY];
    private final long[] hashes = new long[CAPACITY];
    private final int[] tableNumbers = new int[CAPACITY];
    private int size;

    private final long[] sampledAddresses = new long[2 * MAX_SAMPLE];
    private final long[] sampledHashes = new long[2 * MAX_SAMPLE];
    private final long[] sampledHeaders = new long[2 * MAX_SAMPLE];

    public EvictionPool(Storage storage, IntFunction<KeyTable> tables, boolean expiringOnly, Ranking ranking) {
        this.storage = storage;
        this.pages = storage.pages();
        this.tables = tables;
        this.expiringOnly = expiringOnly;
        this.ranking = ranking;
    }

    /** Considers at least that many keys of a table, or all that it has. */
    public void sample(int tableNumber, long count) {
        Dict dict = tables.apply(tableNumber).dict(expiringOnly);
        for (long left = Math.min(count, dict.size()); left > 0; ) {
            int taken =
                    dict.sample(storage.random(), (int) Math.min(left, MAX_SAMPLE), sampledAddresses, sampledHashes);
            // A loop of its own, so that the cache misses overlap.
            for (int i = 0; i < taken; i++) {
                sampledHeaders[i] = read(sampledAddresses[i], 0);
            }
            for (int i = 0; i < taken; i++) {
                offer(rank(sampledAddresses[i], sampledHeaders[i]), sampledAddresses[i], sampledHashes[i], tableNumber);
            }
            left -= taken;
        }
    }

    /** Points the entry at the best candidate and returns the number of its table, or returns {@link #NONE}. */
    public int takeBest(Entry into) {
        while (size > 0) {
            size--;
            KeyTable table = tables.apply(tableNumbers[size]);
            long address = addresses[size];
            if (table.dict(expiringOnly).contains(hashes[size], address)
                    && rank(address, read(address, 0)) >= ranks[size]) {
                into.table = table;
                into.hash = hashes[size];
                into.load(address);
                return tableNumbers[size];
            }
        }
        return NONE;
    }

    private void offer(long rank, long address, long hash, int tableNumber) {
        if (size == CAPACITY && rank <= ranks[0]) {
            return;
        }
        int at;
        if (size == CAPACITY) {
            for (at = 0; at + 1 < size && ranks[at + 1] < rank; at++) {
                move(at + 1, at);
            }
        } else {
            for (at = size++; at > 0 && ranks[at - 1] > rank; at--) {
                move(at - 1, at);
            }
        }
        ranks[at] = rank;
        addresses[at] = address;
        hashes[at] = hash;
        tableNumbers[at] = tableNumber;
    }

    private void move(int from, int to) {
        ranks[to] = ranks[from];
        addresses[to] = addresses[from];
        hashes[to] = hashes[from];
        tableNumbers[to] = tableNumbers[from];
    }

    private long rank(long address, long header) {
        long expiresAt = expiringOnly ? read(address, KeyRecord.HEADER_BYTES) : Entry.NO_EXPIRY;
        return ranking.rank(KeyRecord.get(header, KeyRecord.ACCESS), expiresAt);
    }

    private long read(long address, int at) {
        return LittleEndian.getLong(pages.array(address), PageStore.offset(address) + at);
    }
}
