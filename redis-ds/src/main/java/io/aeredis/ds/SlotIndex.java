package io.aeredis.ds;

import io.aeredis.ds.dict.Dict;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;

/** Finds the records of a {@link KeyTable} by hash slot: one more dict over them for each slot that has any. */
final class SlotIndex {
    private final Storage storage;
    private final Dict.Keys keys;
    private final Dict[] bySlot = new Dict[HashSlots.COUNT];
    private int drained;

    SlotIndex(Storage storage, Dict.Keys keys) {
        this.storage = storage;
        this.keys = keys;
    }

    void add(Entry entry) {
        int slot = HashSlots.of(entry.key());
        if (bySlot[slot] == null) {
            bySlot[slot] = storage.newDict(keys);
        }
        bySlot[slot].add(entry.hash, entry.address);
    }

    void remove(Entry entry) {
        int slot = HashSlots.of(entry.key());
        bySlot[slot].remove(entry.hash, entry.address);
        if (bySlot[slot].size() == 0) {
            bySlot[slot] = null;
        }
    }

    void moved(Entry entry, long oldAddress) {
        bySlot[HashSlots.of(entry.key())].replace(entry.hash, oldAddress, entry.address);
    }

    long size(int slot) {
        return bySlot[slot] == null ? 0 : bySlot[slot].size();
    }

    long scan(int slot, long cursor, LongConsumer visitor) {
        return bySlot[slot] == null ? 0 : bySlot[slot].scan(cursor, visitor);
    }

    long memoryBytes() {
        return Arrays.stream(bySlot)
                .filter(Objects::nonNull)
                .mapToLong(Dict::memoryBytes)
                .sum();
    }

    /** Moves the buckets of one slot out of pages that are being emptied. Returns the next slot, or 0 at the end. */
    long defragment(long from) {
        int slot = (int) from;
        while (slot < bySlot.length - 1 && bySlot[slot] == null) {
            slot++;
        }
        if (bySlot[slot] != null) {
            bySlot[slot].defragment(0, Integer.MAX_VALUE, LongUnaryOperator.identity());
        }
        return (slot + 1L) % bySlot.length;
    }

    /** Like {@link Dict#drain}. */
    boolean drain(int budget) {
        long work = 0;
        for (; drained < bySlot.length; drained++) {
            Dict dict = bySlot[drained];
            if (dict != null) {
                boolean spent = work >= budget;
                work += dict.size();
                if (spent || !dict.drain(budget, address -> {})) {
                    return false;
                }
                bySlot[drained] = null;
            }
        }
        return true;
    }
}
