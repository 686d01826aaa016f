package io.aeredis.ds.hyperloglog;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HyperLogLogTest {
    private static final IntFunction<Slice> ELEMENTS = n -> Slice.of("element " + n);

    private final Sds bytes = new Sds();

    @ParameterizedTest
    @ValueSource(longs = {0, 3000})
    void passesItsOwnCheck(long maxSparseBytes) {
        assertEquals(Optional.empty(), SelfCheck.run(new Random(1), maxSparseBytes));
    }

    @Test
    void sparseRegistersBehaveLikeAnArray() {
        Random random = new Random(2);
        HyperLogLog sketch = new HyperLogLog(() -> 0).initialize(bytes);
        Registers model = new Registers();
        for (int step = 0; step < 5000; step++) {
            int index = random.nextBoolean() ? random.nextInt(Registers.COUNT) : random.nextInt(-200, 200) & 0x3fff;
            int rank = random.nextInt(20) == 0 ? 1 + random.nextInt(32) : 1 + random.nextInt(2);
            assertEquals(
                    rank > model.get(index) ? SparseRegisters.Outcome.RAISED : SparseRegisters.Outcome.UNCHANGED,
                    SparseRegisters.raise(bytes, index, rank, Long.MAX_VALUE));
            model.raise(index, rank);
        }
        assertEquals(SparseRegisters.Outcome.OUTGROWN, SparseRegisters.raise(bytes, 0, 33, Long.MAX_VALUE));
        assertArrayEquals(model.ranks, registersOf(sketch).ranks);
        assertEquals(model.estimate(), sketch.estimate());
        assertTrue(sketch.makeDense());
        assertArrayEquals(model.ranks, registersOf(sketch).ranks);
    }

    @Test
    void raisingInOnePassGivesTheBytesOfRaisingOneByOne() {
        Random random = new Random(4);
        Sds oneByOne = new Sds();
        SparseRegisters.initialize(oneByOne);
        SparseRegisters.initialize(bytes);
        for (int round = 0; round < 20; round++) {
            Registers ranks = new Registers();
            int highest = 1 + round / 5;
            random.ints(400, -600, 600).forEach(n -> ranks.raise(n & 0x3fff, 1 + random.nextInt(highest)));
            for (int index = 0; index < Registers.COUNT; index++) {
                SparseRegisters.raise(oneByOne, index, ranks.get(index), Long.MAX_VALUE);
            }
            assertTrue(SparseRegisters.raiseAll(bytes, ranks, Long.MAX_VALUE));
            assertEquals(oneByOne.view(), bytes.view());
        }
    }

    @Test
    void aUnionEqualsOneSketchOfAllElements() {
        Registers union = registersOf(sketchOf(0, 300, new Sds()));
        sketchOf(200, 20_000, new Sds()).mergeInto(union);
        assertArrayEquals(registersOf(sketchOf(0, 20_000, bytes)).ranks, union.ranks);
    }

    @Test
    void damageIsReportedAndChangesNothing() {
        Random random = new Random(3);
        int detected = 0;
        for (int round = 0; round < 1000; round++) {
            HyperLogLog sketch = sketchOf(0, 1 + random.nextInt(50), bytes);
            bytes.array()[random.nextInt(HyperLogLog.HEADER_BYTES, bytes.length())] = (byte) random.nextInt();
            bytes.resize(bytes.length() - random.nextInt(2));
            Slice damaged = bytes.view().copy();
            Runnable use = round % 3 == 0
                    ? sketch::estimate
                    : round % 3 == 1 ? sketch::makeDense : () -> sketch.add(ELEMENTS, 100, 300);
            try {
                use.run();
            } catch (CorruptSketchException e) {
                detected++;
                assertEquals(damaged, bytes.view());
            }
        }
        assertTrue(detected > 700, "detected " + detected);
    }

    @Test
    void runsThatOverflowAnIntDoNotWrapAround() {
        HyperLogLog sketch = sketchOf(0, 0, bytes);
        bytes.appendText("\u007f\u00ff".repeat(1 << 18));
        assertThrows(CorruptSketchException.class, sketch::estimate);
    }

    private static HyperLogLog sketchOf(int from, int to, Sds region) {
        HyperLogLog sketch = new HyperLogLog(() -> 3000).initialize(region);
        sketch.add(ELEMENTS, from, to);
        return sketch;
    }

    private static Registers registersOf(HyperLogLog sketch) {
        Registers registers = new Registers();
        sketch.mergeInto(registers);
        return registers;
    }
}
