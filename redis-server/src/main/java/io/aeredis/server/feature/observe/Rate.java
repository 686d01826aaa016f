package io.aeredis.server.feature.observe;

import io.aeredis.ae.Clock;
import io.aeredis.server.spi.FeatureContext;
import java.util.Arrays;
import java.util.function.LongSupplier;

/** How fast a counter has grown over the last few periodic ticks. */
final class Rate {
    private static final int SAMPLES = 16;

    private final LongSupplier counter;
    private final Clock clock;
    private final long[] values = new long[SAMPLES];
    private final long[] nanos = new long[SAMPLES];
    private int oldest;

    Rate(FeatureContext context, String counterName) {
        this(context, context.info().counter(counterName)::get);
    }

    Rate(FeatureContext context, LongSupplier counter) {
        this.counter = counter;
        clock = context.loop().clock();
        Arrays.fill(nanos, clock.monotonicNanos());
        context.cron().add(this::sample);
        context.info().onReset(() -> {
            Arrays.fill(values, 0);
            Arrays.fill(nanos, clock.monotonicNanos());
        });
    }

    long growth() {
        return counter.getAsLong() - values[oldest];
    }

    double perSecond() {
        return (double) growth() * 1e9 / (double) Math.max(clock.monotonicNanos() - nanos[oldest], 1);
    }

    private void sample() {
        values[oldest] = counter.getAsLong();
        nanos[oldest] = clock.monotonicNanos();
        oldest = (oldest + 1) % SAMPLES;
    }
}
