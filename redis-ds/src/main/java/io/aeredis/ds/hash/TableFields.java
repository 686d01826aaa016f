package io.aeredis.ds.hash;

import io.aeredis.ds.Entry;
import io.aeredis.ds.LargeValue;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.dict.Dict;
import io.aeredis.ds.element.ElementTable;
import io.aeredis.ds.zset.SortedTable;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** A large hash. Fields with an expiry are also in a sorted table, with its time as their score. */
final class TableFields implements Fields, LargeValue {
    private final Storage storage;
    private final ElementTable values;
    /** Null until a field is given an expiry. */
    private SortedTable deadlines;

    TableFields(Storage storage, ElementTable values) {
        this.storage = storage;
        this.values = values;
    }

    @Override
    public long size() {
        return values.size();
    }

    @Override
    public Slice get(Slice field) {
        return values.get(field);
    }

    @Override
    public boolean put(Slice field, Slice value, boolean keepsExpiry) {
        if (!keepsExpiry) {
            setExpiresAt(field, Entry.NO_EXPIRY);
        }
        return values.put(field, value);
    }

    @Override
    public boolean remove(Slice field) {
        setExpiresAt(field, Entry.NO_EXPIRY);
        return values.remove(field);
    }

    @Override
    public long expiresAt(Slice field) {
        double time = deadlines == null ? Double.NaN : deadlines.score(field);
        return Double.isNaN(time) ? Entry.NO_EXPIRY : (long) time;
    }

    @Override
    public void setExpiresAt(Slice field, long epochMillis) {
        if (epochMillis != Entry.NO_EXPIRY) {
            deadlines = deadlines != null ? deadlines : new SortedTable(storage);
            deadlines.put(field, (double) epochMillis);
        } else if (deadlines != null) {
            deadlines.remove(field);
        }
    }

    @Override
    public long firstExpiry() {
        return deadlines == null || deadlines.size() == 0 ? Long.MAX_VALUE : (long) deadlines.firstScore();
    }

    @Override
    public int removeExpired(long now, int maxCount, Consumer<Slice> onRemoval) {
        int removed = 0;
        for (; removed < maxCount && firstExpiry() < now; removed++) {
            Slice field = deadlines.firstMember();
            onRemoval.accept(field);
            values.remove(field);
            deadlines.removeRange(0, 1);
        }
        return removed;
    }

    @Override
    public Slice randomField(RandomGenerator random) {
        return values.randomName();
    }

    @Override
    public void forEach(BiConsumer<Slice, Slice> visitor) {
        values.forEach(visitor);
    }

    @Override
    public long scan(long cursor, BiConsumer<Slice, Slice> visitor) {
        return values.scan(cursor, visitor);
    }

    String describe() {
        return values.describe();
    }

    @Override
    public TableFields copy() {
        TableFields copy = new TableFields(storage, values.copy());
        copy.deadlines = deadlines == null ? null : deadlines.copy();
        return copy;
    }

    @Override
    public long touchAhead(long[] hashes, int count) {
        return values.touchAhead(hashes, count);
    }

    @Override
    public long memoryBytes() {
        return values.memoryBytes() + (deadlines == null ? 0 : deadlines.memoryBytes());
    }

    @Override
    public long defragment(long cursor, int budget) {
        return Dict.inTurn(
                cursor,
                at -> values.defragment(at, budget),
                at -> deadlines == null ? 0 : deadlines.defragment(at, budget));
    }

    @Override
    public boolean release(int budget) {
        if (deadlines != null && deadlines.release(budget)) {
            deadlines = null;
        }
        return deadlines == null && values.release(budget);
    }
}
