package io.aeredis.ds;

/** A typed view of the value that an entry points at. It holds no state of the value itself. */
public abstract class Value {
    protected final Entry entry;

    protected Value(Entry entry) {
        this.entry = entry;
    }

    public final Entry entry() {
        return entry;
    }

    /** Tells whether the key should go, as that of a collection does with its last element. */
    public abstract boolean shouldVanish();

    /** Describes the inner structure for people, or returns the empty text if there is none to speak of. */
    public String describeStructure() {
        return "";
    }

    /** Lays out an empty value in a new record. */
    protected abstract void initialize();
}
