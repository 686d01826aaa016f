package io.aeredis.ds.hyperloglog;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;

/** Austin Appleby's MurmurHash64A, with the seed that the format prescribes. */
final class Murmur {
    private static final long SEED = 0xadc83b19L;
    private static final long MULTIPLIER = 0xc6a4a7935bd1e995L;

    private Murmur() {}

    static long hash(Slice bytes) {
        byte[] array = bytes.array();
        int tailLength = bytes.length() % Long.BYTES;
        int tailAt = bytes.offset() + bytes.length() - tailLength;
        long hash = SEED ^ (bytes.length() * MULTIPLIER);
        for (int at = bytes.offset(); at < tailAt; at += Long.BYTES) {
            hash = (hash ^ (fold(LittleEndian.getLong(array, at) * MULTIPLIER) * MULTIPLIER)) * MULTIPLIER;
        }
        if (tailLength > 0) {
            long tail = LittleEndian.getSigned(array, tailAt, tailLength) & ((1L << (Byte.SIZE * tailLength)) - 1);
            hash = (hash ^ tail) * MULTIPLIER;
        }
        return fold(fold(hash) * MULTIPLIER);
    }

    private static long fold(long bits) {
        return bits ^ (bits >>> 47);
    }
}
