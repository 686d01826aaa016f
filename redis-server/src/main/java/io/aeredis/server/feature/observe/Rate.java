package io.aeredis.server.feature.observe;

import io.aeredis.ae.Clock;
import io.aeredis.server.info.Counter;
import io.aeredis.server.spi.FeatureContext;
import java.util.Arrays;

/** How fast a counter has grown over the last few periodic ticks. */
final class Rate {
    private static final int SAMPLES = 16;

    private final Counter counter;
    private final Clock clock;
    private final long[] values = new long[SAMPLES];
    private final long[] nanos = new long[SAMPLES];
    private int oldest;

    Rate(FeatureContext context, String counterName) {
        counter = context.info().counter(counterName);
        clock = context.loop().clock();
        Arrays.fill(nanos, clock.monotonicNanos());
        context.cron().add(this::sample);
        context.info().onReset(() -> Arrays.fill(values, 0));
    }

    double perSecond() {
        return (double) (counter.get() - values[oldest])
                * 1e9
                / (double) Math.max(clock.monotonicNanos() - nanos[oldest], 1);
    }

    private void sample() {
        values[oldest] = counter.get();
        nanos[oldest] = clock.monotonicNanos();
        oldest = (oldest + 1) % SAMPLES;
    }
}
