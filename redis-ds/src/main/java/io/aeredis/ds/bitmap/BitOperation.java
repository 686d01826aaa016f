package io.aeredis.ds.bitmap;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;

/** A way to combine strings bit by bit. Shorter ones count as padded with zeros. */
public enum BitOperation {
    AND,
    OR,
    XOR,
    /** The inverse of the first. */
    NOT,
    /** Set in the first, and in no other. */
    DIFF,
    /** Set in some other, but not in the first. */
    DIFF1,
    /** Set in the first, and in some other. */
    ANDOR,
    /** Set in exactly one. */
    ONE;

    /** Fills the whole result, which must be none of the sources. */
    public void apply(Slice[] sources, ByteRegion result) {
        for (int at = 0; at < result.length(); at += Long.BYTES) {
            Bits.putWord(result, at, combine(sources, at));
        }
    }

    private long combine(Slice[] sources, int at) {
        long first = Bits.wordAt(sources[0], at);
        long inAll = first;
        long inOddNumber = first;
        long inOthers = 0;
        long inSeveral = 0;
        for (int i = 1; i < sources.length; i++) {
            long word = Bits.wordAt(sources[i], at);
            inSeveral |= word & (first | inOthers);
            inOthers |= word;
            inAll &= word;
            inOddNumber ^= word;
        }
        return switch (this) {
            case AND -> inAll;
            case OR -> first | inOthers;
            case XOR -> inOddNumber;
            case NOT -> ~first;
            case DIFF -> first & ~inOthers;
            case DIFF1 -> ~first & inOthers;
            case ANDOR -> first & inOthers;
            case ONE -> inOddNumber & ~inSeveral;
        };
    }
}
