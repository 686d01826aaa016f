package io.aeredis.cli.mode;

import io.aeredis.cli.connection.Session;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Pause;
import io.aeredis.cli.options.Option;
import java.util.Arrays;

/** --latency-dist: a row for each interval, with the percentage of PINGs in each range of times. */
final class LatencyDistribution {
    /** Each column's limit is twice that of the one before, and the last has none. */
    private static final String HEADING = " <1/8 <1/4 <1/2   <1   <2   <4   <8  <16  <32  <64 <128 <256 <512 more ms\n";

    private static final int COLUMNS = 14;
    private static final long FIRST_LIMIT_NANOS = 125_000;
    private static final int ROWS_PER_HEADING = 20;
    /** The greys of a 256-colour terminal on which white text can be read. */
    private static final int DARKEST_GREY = 235;

    private static final int GREY_STEPS = 10;

    private final Probe probe;
    private final Console console;
    private final double periodSeconds;
    private final boolean shaded;

    LatencyDistribution(Session session, Console console) {
        this.console = console;
        probe = new Probe(session, console);
        periodSeconds = session.options().intervalOr(1);
        shaded = console.outputIsTerminal()
                && console.hasColors()
                && !session.options().has(Option.MONOCHROME);
    }

    static int columnOf(long nanos) {
        return Math.min(Long.SIZE - Long.numberOfLeadingZeros(nanos / FIRST_LIMIT_NANOS), COLUMNS - 1);
    }

    /** Percentages are rounded up, so that one slow reply among many still shows. */
    static String row(long[] counts, boolean shaded) {
        long total = Arrays.stream(counts).sum();
        StringBuilder row = new StringBuilder();
        for (long count : counts) {
            long percent = (100 * count + total - 1) / total;
            String cell = String.format("%5s", count == 0 ? "." : percent + "%");
            long grey = DARKEST_GREY + percent * GREY_STEPS / 100;
            row.append(shaded && count > 0 ? "\033[97;48;5;" + grey + "m" + cell + "\033[0m" : cell);
        }
        return row + "\n";
    }

    void run() {
        probe.warmUp();
        for (long rows = 0; ; rows++) {
            console.show(rows % ROWS_PER_HEADING == 0 ? HEADING : "");
            console.show(row(samplePeriod(), shaded));
        }
    }

    private long[] samplePeriod() {
        long[] counts = new long[COLUMNS];
        long periodStart = System.nanoTime();
        do {
            long start = System.nanoTime();
            probe.call("PING");
            counts[columnOf(System.nanoTime() - start)]++;
            Pause.seconds(Probe.SAMPLE_SECONDS);
        } while ((System.nanoTime() - periodStart) / 1e9 < periodSeconds);
        return counts;
    }
}
