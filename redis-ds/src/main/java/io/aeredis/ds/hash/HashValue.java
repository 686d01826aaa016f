package io.aeredis.ds.hash;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.MemberValue;
import io.aeredis.ds.Value;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.element.ElementTable;
import io.aeredis.ds.pack.Listpack;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A map from fields to values: a listpack while it is small, and then a hash table. */
public final class HashValue extends MemberValue {
    /** The provider of this type. */
    public static final class Type implements ValueType {
        @Override
        public String name() {
            return "hash";
        }

        @Override
        public Class<HashValue> viewClass() {
            return HashValue.class;
        }

        @Override
        public Value newView(Entry entry) {
            return new HashValue(entry);
        }
    }

    private final PackedFields packed;

    private HashValue(Entry entry) {
        super(entry);
        packed = new PackedFields(entry);
    }

    @Override
    public long size() {
        return fields().size();
    }

    /** Returns a field's value, good until the hash is next used, or null. */
    public Slice get(Slice field) {
        return fields().get(field);
    }

    /** Sets a field and returns true if it is new. Its expiry is dropped unless {@code keepsExpiry}. */
    public boolean put(Slice field, Slice value, boolean keepsExpiry) {
        if (!entry.isLarge() && !fitsListpack(field, value)) {
            convertToTable();
        }
        boolean added = fields().put(field, value, keepsExpiry);
        if (added) {
            expect(size());
        }
        return added;
    }

    /** Leaves the listpack if the hash has, or is about to have, more fields than one should hold. */
    public void expect(long count) {
        if (!entry.isLarge() && count > entry.storage().limit(Limit.HASH_MAX_LISTPACK_ENTRIES)) {
            convertToTable();
        }
    }

    public boolean remove(Slice field) {
        return fields().remove(field);
    }

    /** Visits each field with its value. The visitor may read the hash but not change it. */
    public void forEach(BiConsumer<Slice, Slice> visitor) {
        fields().forEach(visitor);
    }

    @Override
    public void forEachMember(Consumer<Slice> visitor) {
        forEach((field, value) -> visitor.accept(field));
    }

    /** Visits the fields at a SCAN cursor and returns the next one. A small hash is visited whole. */
    public long scan(long cursor, BiConsumer<Slice, Slice> visitor) {
        return fields().scan(cursor, visitor);
    }

    @Override
    public Slice randomMember() {
        return fields().randomField(entry.storage().random());
    }

    @Override
    public String describeStructure() {
        return fields() instanceof TableFields table ? table.describe() : "";
    }

    @Override
    protected void initialize() {
        packed.initialize();
    }

    private Fields fields() {
        return entry.isLarge() ? (TableFields) entry.large() : packed;
    }

    private boolean fitsListpack(Slice field, Slice value) {
        return Math.max(field.length(), value.length()) <= entry.storage().limit(Limit.HASH_MAX_LISTPACK_VALUE)
                && (long) field.length() + value.length()
                        < Listpack.MAX_BYTES - entry.payload().length();
    }

    private void convertToTable() {
        TableFields table = new TableFields(new ElementTable(entry.storage()));
        forEach((field, value) -> table.put(field, value, false));
        entry.setLarge(Encoding.HASHTABLE, table);
    }
}
