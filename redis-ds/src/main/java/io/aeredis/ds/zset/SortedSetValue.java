package io.aeredis.ds.zset;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Value;
import io.aeredis.ds.ValueType;

/** A zset. */
public final class SortedSetValue extends Value {
    /** The provider of this type. */
    public static final class Type implements ValueType {
        @Override
        public String name() {
            return "zset";
        }

        @Override
        public Class<SortedSetValue> viewClass() {
            return SortedSetValue.class;
        }

        @Override
        public Value newView(Entry entry) {
            return new SortedSetValue(entry);
        }
    }

    private SortedSetValue(Entry entry) {
        super(entry);
    }

    @Override
    public boolean shouldVanish() {
        return true;
    }

    @Override
    protected void initialize() {}
}
