package io.aeredis.ds.hyperloglog;

import io.aeredis.ds.bytes.ByteRegion;

/**
 * The sparse encoding: runs of equal registers. Lengths and ranks are stored less one.
 *
 * <pre>
 * 00llllll             up to 64 empty registers
 * 01llllll llllllll    up to 16384 empty registers
 * 1rrrrrll             up to 4 registers with a rank of up to 32
 * </pre>
 */
final class SparseRegisters {
    /** What came of raising a register. */
    enum Outcome {
        UNCHANGED,
        RAISED,
        /** Nothing was changed, since only the dense encoding can take the rank. */
        OUTGROWN
    }

    /** Takes the runs of a sketch in order. */
    @FunctionalInterface
    interface RunVisitor {
        void accept(int firstIndex, int length, int rank, boolean twoBytes);
    }

    private static final int LONG_ZEROS = 0x40;
    private static final int RANKED = 0x80;
    private static final int MAX_SHORT_ZEROS = 64;
    private static final int MAX_RANKED_LENGTH = 4;
    private static final int MAX_RANK = 32;

    /** How far runs are joined after a change. It shapes the bytes, so it is part of the format. */
    private static final int JOIN_STEPS = 5;

    private SparseRegisters() {}

    /** Gives a sketch that has only its header empty registers. */
    static void initialize(ByteRegion sketch) {
        sketch.resize(HyperLogLog.HEADER_BYTES + bytesFor(0, Registers.COUNT));
        putRun(sketch, HyperLogLog.HEADER_BYTES, 0, Registers.COUNT);
    }

    /** Visits the runs, and fails unless they cover exactly the registers. None that reaches beyond is visited. */
    static void forEachRun(ByteRegion sketch, RunVisitor visitor) {
        int index = 0;
        for (int at = HyperLogLog.HEADER_BYTES; at < sketch.length(); at += width(sketch, at)) {
            int length = length(sketch, at);
            if (index + length > Registers.COUNT) {
                throw new CorruptSketchException();
            }
            visitor.accept(index, length, rank(sketch, at), width(sketch, at) == 2);
            index += length;
        }
        if (index != Registers.COUNT) {
            throw new CorruptSketchException();
        }
    }

    /** Splits the register's run around it, unless that makes the sketch grow beyond a size. */
    static Outcome raise(ByteRegion sketch, int index, int rank, long maxBytes) {
        return raise(sketch, HyperLogLog.HEADER_BYTES, index, rank, maxBytes);
    }

    /** Raises the registers of a sound sketch in order, in one pass. Returns false as soon as one is outgrown. */
    static boolean raiseAll(ByteRegion sketch, Registers ranks, long maxBytes) {
        int from = HyperLogLog.HEADER_BYTES;
        int fromIndex = 0;
        for (int index = 0; index < Registers.COUNT; index++) {
            if (ranks.get(index) == 0) {
                continue;
            }
            // A change may rewrite the run before the register's, so the search starts from the one before that.
            while (!coversWithinThreeRuns(sketch, from, index - fromIndex)) {
                fromIndex += length(sketch, from);
                from += width(sketch, from);
            }
            if (raise(sketch, from, index - fromIndex, ranks.get(index), maxBytes) == Outcome.OUTGROWN) {
                return false;
            }
        }
        return true;
    }

    private static boolean coversWithinThreeRuns(ByteRegion sketch, int from, int distance) {
        int covered = 0;
        for (int runs = 0, at = from; runs < 3 && covered <= distance; runs++, at += width(sketch, at)) {
            covered += length(sketch, at);
        }
        return covered > distance;
    }

    /** Raises the register at a distance from the start of the run at a position. */
    private static Outcome raise(ByteRegion sketch, int from, int distance, int rank, long maxBytes) {
        if (rank > MAX_RANK) {
            return Outcome.OUTGROWN;
        }
        // This search is most of the time of a PFADD, so it asks the region for its bytes only once.
        byte[] array = sketch.array();
        int offset = sketch.offset();
        int size = sketch.length();
        int at = from;
        int previous = at;
        int before = distance;
        int length;
        while (true) {
            int head = byteAt(array, offset, size, at);
            boolean isWide = width(head) == 2;
            length = isWide ? wideLength(head, byteAt(array, offset, size, at + 1)) : narrowLength(head);
            if (before < length) {
                break;
            }
            before -= length;
            previous = at;
            at += isWide ? 2 : 1;
        }
        int oldRank = rank(sketch, at);
        if (oldRank >= rank) {
            return Outcome.UNCHANGED;
        }
        int after = length - before - 1;
        int oldBytes = width(sketch, at);
        int newBytes = bytesFor(oldRank, before) + 1 + bytesFor(oldRank, after);
        if (newBytes > oldBytes && (long) sketch.length() + newBytes - oldBytes > maxBytes) {
            return Outcome.OUTGROWN;
        }
        sketch.splice(at, oldBytes, newBytes);
        at = putRun(sketch, at, oldRank, before);
        at = putRun(sketch, at, rank, 1);
        putRun(sketch, at, oldRank, after);
        joinRuns(sketch, previous);
        return Outcome.RAISED;
    }

    private static void joinRuns(ByteRegion sketch, int from) {
        int at = from;
        for (int step = 0; step < JOIN_STEPS && at + 1 < sketch.length(); step++) {
            int rank = rank(sketch, at);
            boolean equal = rank > 0 && rank == rank(sketch, at + 1);
            int joined = equal ? length(sketch, at) + length(sketch, at + 1) : Integer.MAX_VALUE;
            if (joined <= MAX_RANKED_LENGTH) {
                sketch.splice(at, 1, 0);
                putRun(sketch, at, rank, joined);
            } else {
                at += width(sketch, at);
            }
        }
    }

    private static int bytesFor(int rank, int length) {
        return length == 0 ? 0 : rank == 0 && length > MAX_SHORT_ZEROS ? 2 : 1;
    }

    /** Writes a run unless it is empty, and returns the position after it. */
    private static int putRun(ByteRegion sketch, int at, int rank, int length) {
        int bytes = bytesFor(rank, length);
        int stored = length - 1;
        if (bytes == 2) {
            sketch.array()[sketch.offset() + at] = (byte) (LONG_ZEROS | (stored >> Byte.SIZE));
            sketch.array()[sketch.offset() + at + 1] = (byte) stored;
        } else if (bytes == 1) {
            sketch.array()[sketch.offset() + at] = (byte) (rank == 0 ? stored : RANKED | ((rank - 1) << 2) | stored);
        }
        return at + bytes;
    }

    private static int width(ByteRegion sketch, int at) {
        return width(byteAt(sketch, at));
    }

    private static int width(int head) {
        return (head & (RANKED | LONG_ZEROS)) == LONG_ZEROS ? 2 : 1;
    }

    private static int rank(ByteRegion sketch, int at) {
        int head = byteAt(sketch, at);
        return head < RANKED ? 0 : ((head - RANKED) >> 2) + 1;
    }

    private static int length(ByteRegion sketch, int at) {
        int head = byteAt(sketch, at);
        return width(head) == 2 ? wideLength(head, byteAt(sketch, at + 1)) : narrowLength(head);
    }

    /** The highest bit chooses the mask without a branch, which a mix of empty and ranked runs would mispredict. */
    private static int narrowLength(int head) {
        int ranked = (byte) head >> Byte.SIZE;
        int mask = (~ranked & (MAX_SHORT_ZEROS - 1)) | (MAX_RANKED_LENGTH - 1);
        return (head & mask) + 1;
    }

    private static int wideLength(int head, int second) {
        return (((head - LONG_ZEROS) << Byte.SIZE) | second) + 1;
    }

    private static int byteAt(ByteRegion sketch, int at) {
        return byteAt(sketch.array(), sketch.offset(), sketch.length(), at);
    }

    private static int byteAt(byte[] array, int offset, int size, int at) {
        if (at >= size) {
            throw new CorruptSketchException();
        }
        return array[offset + at] & 0xff;
    }
}
