package io.aeredis.cli.mode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MeasurementsTest {
    @Test
    void aTimeFallsInTheFirstColumnWhoseLimitIsAboveIt() {
        assertArrayEquals(
                new int[] {0, 0, 1, 3, 4, 12, 13, 13},
                LongStream.of(0, 124_999, 125_000, 999_999, 1_000_000, 511_999_999, 512_000_000, Long.MAX_VALUE)
                        .mapToInt(LatencyDistribution::columnOf)
                        .toArray());
    }

    @Test
    void oneSlowReplyAmongManyShows() {
        assertEquals("  75%  25%    .   1%\n", LatencyDistribution.row(new long[] {750, 249, 0, 1}, false));
    }

    @Test
    void aFifthOfTheKeysGetFourFifthsOfTheUses() {
        assertEquals(1, CacheTrial.keyNumber(0, 500));
        assertEquals(500, CacheTrial.keyNumber(Math.nextDown(1.0), 500));
        assertEquals(
                800,
                IntStream.range(0, 1000)
                        .filter(i -> CacheTrial.keyNumber((i + 0.5) / 1000, 500) <= 100)
                        .count());
    }
}
