package io.aeredis.ds;

/** A kind of value, found through {@link java.util.ServiceLoader}. */
public interface ValueType {
    /** Returns the name that TYPE gives. */
    String name();

    /** Returns the class of the views that {@link #newView} makes. Commands ask for a type by this class. */
    Class<? extends Value> viewClass();

    /** Returns a view of whichever value of this type the entry points at. It is reused from key to key. */
    Value newView(Entry entry);
}
