package io.aeredis.ds.stream;

import io.aeredis.ds.bytes.Slice;

/** The fields and values of a new entry, in turn. */
public interface EntryWords {
    int fieldCount();

    Slice field(int index);

    Slice value(int index);

    /** Returns the sum of the lengths of all fields and values. */
    default long totalLength() {
        long total = 0;
        for (int i = 0; i < fieldCount(); i++) {
            total += (long) field(i).length() + value(i).length();
        }
        return total;
    }
}
