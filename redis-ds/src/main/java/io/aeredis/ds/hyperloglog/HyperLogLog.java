package io.aeredis.ds.hyperloglog;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;

/**
 * A reusable view of a sketch, which starts sparse and turns dense as it fills. Whatever meets with damaged registers
 * throws {@link CorruptSketchException}, and leaves the sketch as it was.
 *
 * <pre>
 * | "HYLL" | 0 dense, 1 sparse | unused (3) | cached estimate (8), stale if negative | registers |
 * </pre>
 */
public final class HyperLogLog {
    static final int HEADER_BYTES = 16;

    private static final int MAGIC = 'H' | 'Y' << 8 | 'L' << 16 | 'L' << 24;
    private static final int ENCODING_AT = 4;
    private static final int CACHE_AT = 8;
    private static final byte DENSE = 0;
    private static final byte SPARSE = 1;

    private final LongSupplier maxSparseBytes;
    private final Sds draft = new Sds();
    private final Slice view = new Slice();
    private ByteRegion bytes;

    public HyperLogLog(LongSupplier maxSparseBytes) {
        this.maxSparseBytes = maxSparseBytes;
    }

    /** Tells whether the bytes have a sketch's header and, if that says dense, its length. */
    public static boolean isSketch(ByteRegion region) {
        if (region.length() < HEADER_BYTES || LittleEndian.getInt(region.array(), region.offset()) != MAGIC) {
            return false;
        }
        byte encoding = region.array()[region.offset() + ENCODING_AT];
        return encoding == SPARSE || (encoding == DENSE && region.length() == DenseRegisters.SKETCH_BYTES);
    }

    /** Points this view at bytes for which {@link #isSketch} holds, and returns it. */
    public HyperLogLog wrap(ByteRegion region) {
        bytes = region;
        return this;
    }

    /** Lays out an empty sketch in the region, and points this view at it. */
    public HyperLogLog initialize(ByteRegion region) {
        bytes = region;
        region.resize(HEADER_BYTES);
        LittleEndian.putLong(region.array(), region.offset(), MAGIC | ((long) SPARSE << Integer.SIZE));
        setCache(Long.MIN_VALUE);
        SparseRegisters.initialize(region);
        return this;
    }

    public boolean isSparse() {
        return isSparse(bytes);
    }

    /** Adds the elements from one index up to, and not including, another. Returns how many raised a register. */
    public int add(IntFunction<Slice> elements, int from, int to) {
        // Damage in a sparse sketch may show only after the first element, so several are added to a copy.
        boolean copied = isSparse() && to - from > 1;
        ByteRegion target = bytes;
        if (copied) {
            draft.clear().set(bytes.view(view));
            target = draft;
        }
        int raised = 0;
        for (int i = from; i < to; i++) {
            long hash = Murmur.hash(elements.apply(i));
            int rank = Math.min(Long.numberOfTrailingZeros(hash >>> Registers.INDEX_BITS) + 1, Registers.MAX_RANK);
            raised += raise(target, (int) hash & (Registers.COUNT - 1), rank) ? 1 : 0;
        }
        if (raised > 0) {
            if (copied) {
                bytes.set(draft.view());
            }
            markStale();
        }
        return raised;
    }

    /** Raises the union's registers to those of this sketch. */
    public void mergeInto(Registers union) {
        mergeInto(bytes, union);
    }

    /** Raises the registers to those of a union that this sketch was merged into, which proved it sound. */
    public void raiseTo(Registers union) {
        if (!isSparse() || !SparseRegisters.raiseAll(bytes, union, maxSparseBytes.getAsLong())) {
            makeDense();
            DenseRegisters.raiseAll(bytes, union);
        }
        markStale();
    }

    /** Returns true if the sketch was sparse. */
    public boolean makeDense() {
        boolean wasSparse = isSparse();
        if (wasSparse) {
            makeDense(bytes);
        }
        return wasSparse;
    }

    /** Tells whether {@link #estimate} would only read. */
    public boolean isEstimateCached() {
        return cache() >= 0;
    }

    /** Returns the number of distinct elements, roughly, and keeps it in the header. */
    public long estimate() {
        if (!isEstimateCached()) {
            int[] histogram = Registers.newHistogram();
            if (isSparse()) {
                SparseRegisters.forEachRun(bytes, (first, length, rank, twoBytes) -> histogram[rank] += length);
            } else {
                DenseRegisters.countRanks(bytes, histogram);
            }
            setCache(Registers.estimate(histogram));
        }
        return cache();
    }

    /** Spells the runs of a sparse sketch, as in "Z:100 v:3,1 z:20". */
    public String describeRuns() {
        StringJoiner runs = new StringJoiner(" ");
        SparseRegisters.forEachRun(
                bytes,
                (first, length, rank, twoBytes) ->
                        runs.add((rank > 0 ? "v:" + rank + "," : twoBytes ? "Z:" : "z:") + length));
        return runs.toString();
    }

    private boolean raise(ByteRegion sketch, int index, int rank) {
        if (isSparse(sketch)) {
            SparseRegisters.Outcome outcome = SparseRegisters.raise(sketch, index, rank, maxSparseBytes.getAsLong());
            if (outcome != SparseRegisters.Outcome.OUTGROWN) {
                return outcome == SparseRegisters.Outcome.RAISED;
            }
            makeDense(sketch);
        }
        return DenseRegisters.raise(sketch, index, rank);
    }

    private static void makeDense(ByteRegion sketch) {
        Registers registers = new Registers();
        mergeInto(sketch, registers);
        sketch.resize(DenseRegisters.SKETCH_BYTES);
        sketch.array()[sketch.offset() + ENCODING_AT] = DENSE;
        Arrays.fill(sketch.array(), sketch.offset() + HEADER_BYTES, sketch.offset() + sketch.length(), (byte) 0);
        DenseRegisters.raiseAll(sketch, registers);
    }

    private static void mergeInto(ByteRegion sketch, Registers union) {
        if (!isSparse(sketch)) {
            DenseRegisters.mergeInto(sketch, union);
            return;
        }
        SparseRegisters.forEachRun(sketch, (first, length, rank, twoBytes) -> {
            for (int i = 0; rank > 0 && i < length; i++) {
                union.raise(first + i, rank);
            }
        });
    }

    private static boolean isSparse(ByteRegion sketch) {
        return sketch.array()[sketch.offset() + ENCODING_AT] == SPARSE;
    }

    private void markStale() {
        setCache(cache() | Long.MIN_VALUE);
    }

    private long cache() {
        return LittleEndian.getLong(bytes.array(), bytes.offset() + CACHE_AT);
    }

    private void setCache(long value) {
        LittleEndian.putLong(bytes.array(), bytes.offset() + CACHE_AT, value);
    }
}
