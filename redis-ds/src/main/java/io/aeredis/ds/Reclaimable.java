package io.aeredis.ds;

/** Memory that can be given back to the store a little at a time. */
@FunctionalInterface
public interface Reclaimable {
    /** Frees about {@code budget} records, and returns true once all are freed. Nothing else is called after this. */
    boolean release(int budget);
}
