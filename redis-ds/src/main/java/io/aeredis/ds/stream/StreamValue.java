package io.aeredis.ds.stream;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Value;
import io.aeredis.ds.ValueType;

/** A stream. */
public final class StreamValue extends Value {
    /** The provider of this type. */
    public static final class Type implements ValueType {
        @Override
        public String name() {
            return "stream";
        }

        @Override
        public Class<StreamValue> viewClass() {
            return StreamValue.class;
        }

        @Override
        public Value newView(Entry entry) {
            return new StreamValue(entry);
        }
    }

    private StreamValue(Entry entry) {
        super(entry);
    }

    @Override
    public boolean shouldVanish() {
        return true;
    }

    @Override
    protected void initialize() {}
}
