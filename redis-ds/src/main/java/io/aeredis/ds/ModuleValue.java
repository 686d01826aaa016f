package io.aeredis.ds;

import io.aeredis.ds.bytes.ByteRegion;

/** A view of a value of a {@link ModuleType}. A new value has no bytes. */
public abstract class ModuleValue extends Value {
    protected ModuleValue(Entry entry) {
        super(entry);
    }

    /** Returns the bytes, which may be changed and resized while the key is open for writing. */
    public final ByteRegion bytes() {
        return entry.payload();
    }

    @Override
    public boolean shouldVanish() {
        return bytes().length() == 0;
    }

    @Override
    protected final void initialize() {
        entry.setEncoding(Encoding.RAW);
    }
}
