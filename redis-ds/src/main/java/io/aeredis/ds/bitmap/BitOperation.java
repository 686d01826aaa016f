package io.aeredis.ds.bitmap;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;
import java.util.Arrays;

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

    /** Small enough to stay in the processor's first cache. */
    private static final int CHUNK_BYTES = 4096;

    /**
     * Fills the whole result, which must be none of the sources. The work is done on copies of one chunk at a time,
     * because the compiler turns plain loops over whole arrays into vector instructions.
     */
    public void apply(Slice[] sources, ByteRegion result) {
        int chunk = Math.min(CHUNK_BYTES, result.length());
        byte[] bits = new byte[chunk];
        byte[] next = new byte[chunk];
        byte[] inSeveral = new byte[chunk];
        // These two need the union of the others before the first source has its say.
        boolean firstComesLast = this == DIFF1 || this == ANDOR;
        for (int at = 0; at < result.length(); at += chunk) {
            Arrays.fill(bits, (byte) 0);
            Arrays.fill(inSeveral, (byte) 0);
            if (!firstComesLast) {
                load(sources[0], at, bits);
            }
            for (int i = 1; i < sources.length; i++) {
                takeOther(bits, load(sources[i], at, next), inSeveral);
            }
            switch (this) {
                case NOT -> invert(bits);
                case DIFF1 -> and(bits, invert(load(sources[0], at, next)));
                case ANDOR -> and(bits, load(sources[0], at, next));
                case ONE -> and(bits, invert(inSeveral));
                default -> {}
            }
            System.arraycopy(bits, 0, result.array(), result.offset() + at, Math.min(chunk, result.length() - at));
        }
    }

    private void takeOther(byte[] bits, byte[] other, byte[] inSeveral) {
        switch (this) {
            case AND -> and(bits, other);
            case OR, DIFF1, ANDOR -> or(bits, other);
            case XOR -> xor(bits, other);
            case DIFF -> and(bits, invert(other));
            case ONE -> {
                noteOverlap(bits, other, inSeveral);
                or(bits, other);
            }
            case NOT -> {}
        }
    }

    private static byte[] load(Slice source, int at, byte[] chunk) {
        int start = Math.min(at, source.length());
        int length = Math.min(chunk.length, source.length() - start);
        System.arraycopy(source.array(), source.offset() + start, chunk, 0, length);
        Arrays.fill(chunk, length, chunk.length, (byte) 0);
        return chunk;
    }

    private static byte[] invert(byte[] bits) {
        for (int i = 0; i < bits.length; i++) {
            bits[i] = (byte) ~bits[i];
        }
        return bits;
    }

    private static void and(byte[] bits, byte[] other) {
        for (int i = 0; i < bits.length; i++) {
            bits[i] &= other[i];
        }
    }

    private static void or(byte[] bits, byte[] other) {
        for (int i = 0; i < bits.length; i++) {
            bits[i] |= other[i];
        }
    }

    private static void xor(byte[] bits, byte[] other) {
        for (int i = 0; i < bits.length; i++) {
            bits[i] ^= other[i];
        }
    }

    private static void noteOverlap(byte[] bits, byte[] other, byte[] overlap) {
        for (int i = 0; i < bits.length; i++) {
            overlap[i] = (byte) (overlap[i] | (bits[i] & other[i]));
        }
    }
}
