package io.aeredis.ds.hash;

import io.aeredis.ds.bytes.Slice;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/** The two layouts of a hash. Slices that are returned are good until the next use. */
sealed interface Fields permits PackedFields, TableFields {
    long size();

    /** Returns null if there is no such field. */
    Slice get(Slice field);

    /** Sets a field and returns true if it is new. Its expiry is dropped unless {@code keepsExpiry}. */
    boolean put(Slice field, Slice value, boolean keepsExpiry);

    boolean remove(Slice field);

    Slice randomField(RandomGenerator random);

    void forEach(BiConsumer<Slice, Slice> visitor);

    long scan(long cursor, BiConsumer<Slice, Slice> visitor);
}
