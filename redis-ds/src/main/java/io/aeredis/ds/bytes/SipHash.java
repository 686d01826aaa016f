package io.aeredis.ds.bytes;

/** SipHash-1-3 (Aumasson and Bernstein). Under a secret key, nobody can prepare inputs that collide. */
public record SipHash(long key0, long key1) {
    private static final int FINAL_ROUNDS = 3;

    public long hash(Slice input) {
        return input.knownHash != 0 ? input.knownHash : compute(input);
    }

    private long compute(Slice input) {
        byte[] array = input.array();
        int wholeWords = input.length() / Long.BYTES;
        long v0 = key0 ^ 0x736f6d6570736575L;
        long v1 = key1 ^ 0x646f72616e646f6dL;
        long v2 = key0 ^ 0x6c7967656e657261L;
        long v3 = key1 ^ 0x7465646279746573L;
        // One loop serves the whole words, the last word and the final rounds, which take in zero.
        for (int round = 0; round <= wholeWords + FINAL_ROUNDS; round++) {
            long word = 0;
            if (round < wholeWords) {
                word = LittleEndian.getLong(array, input.offset() + round * Long.BYTES);
            } else if (round == wholeWords) {
                word = lastWord(input);
            } else if (round == wholeWords + 1) {
                v2 ^= 0xff;
            }
            v3 ^= word;
            v0 += v1;
            v1 = Long.rotateLeft(v1, 13) ^ v0;
            v0 = Long.rotateLeft(v0, 32);
            v2 += v3;
            v3 = Long.rotateLeft(v3, 16) ^ v2;
            v0 += v3;
            v3 = Long.rotateLeft(v3, 21) ^ v0;
            v2 += v1;
            v1 = Long.rotateLeft(v1, 17) ^ v2;
            v2 = Long.rotateLeft(v2, 32);
            v0 ^= word;
        }
        return v0 ^ v1 ^ v2 ^ v3;
    }

    private static long lastWord(Slice input) {
        int rest = input.length() % Long.BYTES;
        int start = input.offset() + input.length() - rest;
        return (long) input.length() << 56 | LittleEndian.getUnsigned(input.array(), start, rest);
    }
}
