package io.aeredis.server.command;

import java.util.Arrays;

/** Counts durations in buckets: 8 ns wide up to 2 µs, and from there 128 to each doubling, up to 8.6 seconds. */
public final class Histogram {
    private static final int UNIT_BITS = 3;
    private static final int STEP_BITS = 7;
    private static final long MAX_NANOS = (1L << 33) - 1;

    private final long[] counts = new long[bucketOf(MAX_NANOS) + 1];

    void record(long nanos) {
        counts[bucketOf(Math.min(Math.max(nanos, 0), MAX_NANOS))]++;
    }

    public long count() {
        return countUpTo(MAX_NANOS);
    }

    /** Returns how many durations are no longer than {@link #roundUp} of the given one. */
    public long countUpTo(long nanos) {
        return Arrays.stream(counts, 0, bucketOf(Math.min(nanos, MAX_NANOS)) + 1)
                .sum();
    }

    /** Returns the nanoseconds that this share of the durations does not exceed. */
    public long percentile(double percent) {
        long left = Math.max(Math.round((double) count() * percent / 100), 1);
        int bucket = 0;
        while (left > counts[bucket] && bucket < counts.length - 1) {
            left -= counts[bucket++];
        }
        return longestIn(bucket);
    }

    /** Returns the longest duration that is counted together with the given one. */
    public static long roundUp(long nanos) {
        return longestIn(bucketOf(nanos));
    }

    private static int bucketOf(long nanos) {
        long units = nanos >>> UNIT_BITS;
        int doublings = Long.SIZE - 1 - STEP_BITS - Long.numberOfLeadingZeros(units | 1 << STEP_BITS);
        return (doublings << STEP_BITS) + (int) (units >>> doublings);
    }

    private static long longestIn(int bucket) {
        int doublings = Math.max((bucket >> STEP_BITS) - 1, 0);
        return ((bucket - (doublings << STEP_BITS) + 1L) << (doublings + UNIT_BITS)) - 1;
    }
}
