package io.aeredis.cli.mode;

import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Pause;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.util.LongSummaryStatistics;

/** --latency and --latency-history. */
final class Latency {
    private static final double HISTORY_SECONDS = 15;

    private final Probe probe;
    private final Console console;
    private final Options options;

    Latency(Session session, Console console) {
        this.console = console;
        probe = new Probe(session, console);
        options = session.options();
    }

    void run() {
        boolean history = options.has(Option.LATENCY_HISTORY);
        boolean live = options.style() == Option.TYPED;
        double period = options.intervalOr(history ? HISTORY_SECONDS : 1);
        LongSummaryStatistics millis = new LongSummaryStatistics();
        long periodStart = System.nanoTime();
        probe.warmUp();
        while (true) {
            long start = System.nanoTime();
            probe.call("PING");
            long end = System.nanoTime();
            // Counts the clock's ticks, so that on average a fraction of a millisecond is not lost.
            millis.accept(Math.floorDiv(end, 1_000_000) - Math.floorDiv(start, 1_000_000));
            double elapsed = (end - periodStart) / 1e9;
            if (live || history || elapsed > period) {
                console.show(report(millis));
            }
            if (elapsed > period && history) {
                console.show(" -- " + Numbers.fixed(elapsed) + " seconds range\n");
                millis = new LongSummaryStatistics();
                periodStart = System.nanoTime();
            } else if (elapsed > period && !live) {
                return;
            }
            Pause.seconds(Probe.SAMPLE_SECONDS);
        }
    }

    private String report(LongSummaryStatistics millis) {
        String layout = switch (options.style()) {
            case TYPED -> "\033[0G\033[2Kmin: %s, max: %s, avg: %s (%s samples)";
            case CSV -> "%s,%s,%s,%s\n";
            case RAW -> "%s %s %s %s\n";
            default -> "{\"min\": %s, \"max\": %s, \"avg\": %s, \"count\": %s}\n";
        };
        return String.format(
                layout, millis.getMin(), millis.getMax(), Numbers.fixed(millis.getAverage()), millis.getCount());
    }
}
