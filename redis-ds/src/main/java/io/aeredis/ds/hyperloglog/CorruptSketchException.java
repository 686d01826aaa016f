package io.aeredis.ds.hyperloglog;

/** The runs of a sparse sketch do not add up to its registers. */
public final class CorruptSketchException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    CorruptSketchException() {
        super("corrupt sparse HyperLogLog", null, false, false);
    }
}
