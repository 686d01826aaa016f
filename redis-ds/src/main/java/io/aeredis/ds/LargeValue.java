package io.aeredis.ds;

/** A collection that has outgrown its key's record: one object, whose elements lie in the page store. */
public interface LargeValue extends Reclaimable {
    LargeValue copy();

    /** Returns the bytes that it holds in the store. */
    long memoryBytes();
}
