package io.aeredis.ds.hyperloglog;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.LittleEndian;

/**
 * The dense encoding: six bits for each register, lowest bits first, so that three bytes hold four registers.
 *
 * <pre>
 * | 11000000 | 22221111 | 33333322 |
 * </pre>
 */
final class DenseRegisters {
    static final int BITS = 6;
    static final int SKETCH_BYTES = HyperLogLog.HEADER_BYTES + Registers.COUNT * BITS / Byte.SIZE;

    private static final int MASK = (1 << BITS) - 1;
    private static final int PER_GROUP = 4;
    private static final int GROUP_BYTES = 3;

    private DenseRegisters() {}

    /** Returns true if the register was lower. */
    static boolean raise(ByteRegion sketch, int index, int rank) {
        int shift = index % PER_GROUP * BITS;
        int group = group(sketch, index);
        if (((group >> shift) & MASK) >= rank) {
            return false;
        }
        LittleEndian.put(
                sketch.array(), groupAt(sketch, index), GROUP_BYTES, (group & ~(MASK << shift)) | (rank << shift));
        return true;
    }

    static void raiseAll(ByteRegion sketch, Registers ranks) {
        for (int index = 0; index < Registers.COUNT; index++) {
            raise(sketch, index, ranks.get(index));
        }
    }

    static void mergeInto(ByteRegion sketch, Registers union) {
        for (int index = 0; index < Registers.COUNT; index += PER_GROUP) {
            int group = group(sketch, index);
            for (int i = 0; i < PER_GROUP; i++) {
                union.raise(index + i, (group >> (i * BITS)) & MASK);
            }
        }
    }

    static void countRanks(ByteRegion sketch, int[] histogram) {
        for (int index = 0; index < Registers.COUNT; index += PER_GROUP) {
            int group = group(sketch, index);
            for (int i = 0; i < PER_GROUP; i++) {
                histogram[(group >> (i * BITS)) & MASK]++;
            }
        }
    }

    /** Reads the three bytes along with the one before them, which unlike the one after is always there. */
    private static int group(ByteRegion sketch, int index) {
        return LittleEndian.getInt(sketch.array(), groupAt(sketch, index) - 1) >>> Byte.SIZE;
    }

    private static int groupAt(ByteRegion sketch, int index) {
        return sketch.offset() + HyperLogLog.HEADER_BYTES + index / PER_GROUP * GROUP_BYTES;
    }
}
