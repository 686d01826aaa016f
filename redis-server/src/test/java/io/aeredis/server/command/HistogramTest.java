package io.aeredis.server.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HistogramTest {
    @Test
    void percentilesAreAtMostOnePercentAboveTheTruth() {
        Random random = new Random(1);
        long[] durations = random.longs(10_000, 0, 1L << 33)
                .map(nanos -> nanos >> random.nextInt(33))
                .sorted()
                .toArray();
        Histogram histogram = new Histogram();
        Arrays.stream(durations).forEach(histogram::record);
        for (int percent = 1; percent <= 100; percent++) {
            long exact = durations[percent * 100 - 1];
            long found = histogram.percentile(percent);
            assertTrue(found >= exact && found <= exact + exact / 100 + 8, found + " for " + exact);
        }
    }

    @Test
    void boundsAreThoseOfRedisAndOutliersAreKept() {
        assertEquals(
                List.of(1L, 16L, 33L, 66L, 1056L),
                Stream.of(10, 14, 15, 16, 20)
                        .map(bits -> Histogram.roundUp(1L << bits) / 1000)
                        .toList());
        Histogram histogram = new Histogram();
        histogram.record(-1);
        histogram.record(Long.MAX_VALUE);
        assertEquals(List.of(1L, 2L), List.of(histogram.countUpTo(0), histogram.count()));
    }
}
