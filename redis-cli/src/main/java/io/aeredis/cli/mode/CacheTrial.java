package io.aeredis.cli.mode;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Pipeline;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.options.Option;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** --lru-test: as many writes as reads, to show what hit rate a memory limit and an eviction policy give. */
final class CacheTrial {
    /** A uniform fraction to this power is below 0.2 four times out of five. */
    private static final double SKEW = Math.log(0.2) / Math.log(0.8);

    private static final int BATCH = 250;
    private static final long REPORT_NANOS = 1_000_000_000;

    private final SplittableRandom random = new SplittableRandom();
    private final Session session;
    private final Console console;
    private final long keyCount;

    CacheTrial(Session session, Console console) {
        this.session = session;
        this.console = console;
        keyCount = session.options().number(Option.LRU_TEST);
    }

    /** Turns a fraction below 1 into a key's number, from 1. The lowest fifth of them get four fifths of the uses. */
    static long keyNumber(double fraction, long keyCount) {
        return 1 + (long) (Math.pow(fraction, SKEW) * (double) keyCount);
    }

    void run() throws IOException {
        while (true) {
            long start = System.nanoTime();
            long reads = 0;
            long misses = 0;
            do {
                batch(() -> List.of("SET", nextKey(), "value"));
                misses += batch(() -> List.of("GET", nextKey())).stream()
                        .filter(RespValue.Nil.class::isInstance)
                        .count();
                reads += BATCH;
            } while (System.nanoTime() - start < REPORT_NANOS);
            console.show(reads + " Gets/sec | Hits: " + share(reads - misses, reads) + " | Misses: "
                    + share(misses, reads) + "\n");
        }
    }

    private String nextKey() {
        return "lru:" + keyNumber(random.nextDouble(), keyCount);
    }

    /** A refusal, as for want of memory, would make the rates meaningless. */
    private List<RespValue> batch(Supplier<List<String>> command) throws IOException {
        List<RespValue> replies = Pipeline.call(
                session.client(), Stream.generate(command).limit(BATCH).toList());
        for (RespValue reply : replies) {
            if (reply instanceof RespValue.Failure failure) {
                throw new Abort("Error: " + failure.text());
            }
        }
        return replies;
    }

    private static String share(long part, long whole) {
        return part + " (" + Numbers.average(100 * part, whole) + "%)";
    }
}
