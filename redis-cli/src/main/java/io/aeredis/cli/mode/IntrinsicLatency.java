package io.aeredis.cli.mode;

import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Interruption;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * --intrinsic-latency: reads the clock without pause. A gap between two readings is time in which the thread did not
 * run, and a server on this machine would lose as much. The loop allocates nothing, so no gap is the collector's.
 */
final class IntrinsicLatency {

    private IntrinsicLatency() {}

    static void run(long seconds, Console console) {
        long limitNanos = TimeUnit.SECONDS.toNanos(seconds);
        long runs = 0;
        long totalNanos = 0;
        long worstMicros = 0;
        try (Interruption interruption = Interruption.watch()) {
            long before = System.nanoTime();
            do {
                long now = System.nanoTime();
                long gapNanos = now - before;
                before = now;
                runs++;
                totalNanos += gapNanos;
                if (gapNanos / 1000 > worstMicros) {
                    worstMicros = gapNanos / 1000;
                    console.show("Max latency so far: " + worstMicros + " microseconds.\n");
                    // Printing is no stall.
                    before = System.nanoTime();
                }
            } while (totalNanos < limitNanos && !interruption.isRequested());
            console.show(summary(runs, (double) totalNanos / (double) runs, worstMicros));
        }
    }

    private static String summary(long runs, double averageNanos, long worstMicros) {
        return String.format(
                Locale.ROOT,
                """

                %d total runs (avg latency: %.4f microseconds / %.2f nanoseconds per run).
                Worst run took %.0fx longer than the average latency.
                """,
                runs,
                averageNanos / 1000,
                averageNanos,
                1000.0 * (double) worstMicros / averageNanos);
    }
}
