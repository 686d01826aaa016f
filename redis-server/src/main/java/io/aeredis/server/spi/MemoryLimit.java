package io.aeredis.server.spi;

import java.util.function.LongSupplier;

/** What other features need of the memory limit. */
public interface MemoryLimit {

    /** Returns how much more heap one command may safely take. */
    long headroomBytes();

    /** Adds memory that counts as used but causes no eviction, since evicting would only add to it. */
    void addUncounted(LongSupplier bytes);

    /** Sets whether the server follows a master, and so may leave eviction to it. */
    void setReplica(boolean replica);
}
