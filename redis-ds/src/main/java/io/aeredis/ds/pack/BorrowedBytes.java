package io.aeredis.ds.pack;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;

/** Lets a packed structure be read where it lies, such as in the buffer of a file. */
public final class BorrowedBytes extends ByteRegion {
    /** Points at the bytes of a slice, and returns this. */
    public BorrowedBytes wrap(Slice bytes) {
        array = bytes.array();
        offset = bytes.offset();
        length = bytes.length();
        return this;
    }

    @Override
    public void resize(int newLength) {
        throw new UnsupportedOperationException("Borrowed bytes are only read");
    }
}
