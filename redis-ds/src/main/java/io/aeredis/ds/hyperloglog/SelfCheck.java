package io.aeredis.ds.hyperloglog;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/** Checks both encodings and the estimator on random data. */
public final class SelfCheck {
    private static final int PACKING_ROUNDS = 100;
    private static final int MAX_ELEMENTS = 1 << 22;

    /** Six standard errors, which chance all but never exceeds. */
    private static final double TOLERANCE = 6 * 1.04 / Math.sqrt(Registers.COUNT);

    /** Among few elements, one that shares a register is already a large relative error. */
    private static final int TOLERATED_COLLISIONS = 3;

    private SelfCheck() {}

    /** Returns the first fault that is found. */
    public static Optional<String> run(RandomGenerator random, long maxSparseBytes) {
        return checkPacking(random).or(() -> checkEstimates(random.nextLong(), maxSparseBytes));
    }

    private static Optional<String> checkPacking(RandomGenerator random) {
        for (int round = 0; round < PACKING_ROUNDS; round++) {
            Registers written = new Registers();
            for (int index = 0; index < Registers.COUNT; index++) {
                written.raise(index, random.nextInt(1 << DenseRegisters.BITS));
            }
            HyperLogLog sketch = denseSketch();
            sketch.raiseTo(written);
            Registers read = new Registers();
            sketch.mergeInto(read);
            int index = Arrays.mismatch(written.ranks, read.ranks);
            if (index >= 0) {
                return Optional.of("register " + index + " holds " + read.get(index) + ", not " + written.get(index));
            }
        }
        return Optional.empty();
    }

    private static Optional<String> checkEstimates(long start, long maxSparseBytes) {
        HyperLogLog dense = denseSketch();
        HyperLogLog growing = new HyperLogLog(() -> maxSparseBytes).initialize(new Sds());
        Slice element = Slice.of(new byte[Long.BYTES]);
        IntFunction<Slice> elements = n -> {
            LittleEndian.putLong(element.array(), 0, start + n);
            return element;
        };
        for (int added = 0, count = 1; count <= MAX_ELEMENTS; added = count, count *= 4) {
            dense.add(elements, added, count);
            growing.add(elements, added, count);
            // An element adds at most three bytes.
            if (HyperLogLog.HEADER_BYTES + 2 + 3L * count <= Math.min(maxSparseBytes, Registers.COUNT)
                    && !growing.isSparse()) {
                return Optional.of("a sketch of " + count + " elements is not sparse");
            }
            if (dense.estimate() != growing.estimate()) {
                return Optional.of("the encodings disagree on " + count + " elements");
            }
            if (Math.abs(dense.estimate() - count) > TOLERANCE * count + TOLERATED_COLLISIONS) {
                return Optional.of(count + " elements are estimated as " + dense.estimate());
            }
        }
        return Optional.empty();
    }

    private static HyperLogLog denseSketch() {
        HyperLogLog sketch = new HyperLogLog(() -> 0).initialize(new Sds());
        sketch.makeDense();
        return sketch;
    }
}
