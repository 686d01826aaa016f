package io.aeredis.ds.bytes;

/** The refusal of an allocation that the heap cannot spare. It comes before the change that needed it. */
public final class NoRoomError extends OutOfMemoryError {
    private static final long serialVersionUID = 1L;

    public NoRoomError(long bytes) {
        super("the heap cannot spare " + bytes + " bytes");
    }
}
