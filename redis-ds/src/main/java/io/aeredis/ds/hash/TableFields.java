package io.aeredis.ds.hash;

import io.aeredis.ds.LargeValue;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.element.ElementTable;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/** A large hash. */
final class TableFields implements Fields, LargeValue {
    private final ElementTable values;

    TableFields(ElementTable values) {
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
        return values.put(field, value);
    }

    @Override
    public boolean remove(Slice field) {
        return values.remove(field);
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
        return new TableFields(values.copy());
    }

    @Override
    public long memoryBytes() {
        return values.memoryBytes();
    }

    @Override
    public boolean release(int budget) {
        return values.release(budget);
    }
}
