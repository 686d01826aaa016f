package io.aeredis.ds.bitmap;

/** Bits. */
public final class Bits {
    private Bits() {}
}
