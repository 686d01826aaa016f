package io.aeredis.ds.list;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Value;
import io.aeredis.ds.ValueType;

/** A list. */
public final class ListValue extends Value {
    /** The provider of this type. */
    public static final class Type implements ValueType {
        @Override
        public String name() {
            return "list";
        }

        @Override
        public Class<ListValue> viewClass() {
            return ListValue.class;
        }

        @Override
        public Value newView(Entry entry) {
            return new ListValue(entry);
        }
    }

    private ListValue(Entry entry) {
        super(entry);
    }

    @Override
    public boolean shouldVanish() {
        return true;
    }

    @Override
    protected void initialize() {}
}
