package io.aeredis.ds.bytes;

/**
 * A resizable run of bytes. Packed structures are written against this, so that they work alike inside a key's record,
 * in a block of their own, and on the heap. Resizing may move the bytes: read {@link #array} and {@link #offset} anew.
 */
public abstract class ByteRegion {
    protected byte[] array;
    protected int offset;
    protected int length;

    protected ByteRegion() {}

    public final byte[] array() {
        return array;
    }

    public final int offset() {
        return offset;
    }

    public final int length() {
        return length;
    }

    /** Changes the length, keeping the bytes that still fit. New bytes have any value. */
    public abstract void resize(int newLength);

    /** Replaces {@code removed} bytes at a position by a gap of {@code inserted} bytes, which have any value. */
    public void splice(int at, int removed, int inserted) {
        int tail = length - at - removed;
        if (inserted > removed) {
            resize(Math.addExact(length, inserted - removed));
            System.arraycopy(array, offset + at + removed, array, offset + at + inserted, tail);
        } else if (inserted < removed) {
            System.arraycopy(array, offset + at + removed, array, offset + at + inserted, tail);
            resize(length - removed + inserted);
        }
    }

    /** Replaces the content by bytes from elsewhere. */
    public final void set(Slice content) {
        resize(content.length());
        content.copyTo(array, offset);
    }

    /** Appends bytes from elsewhere. */
    public final void append(Slice more) {
        int at = length;
        resize(Math.addExact(at, more.length()));
        more.copyTo(array, offset + at);
    }

    /** Points the slice at the content, and returns it. */
    public final Slice view(Slice into) {
        return into.wrap(array, offset, length);
    }
}
