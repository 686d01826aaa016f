package io.aeredis.server.info;

import io.aeredis.ae.Clock;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjLongConsumer;

/** Where any part of the server reports work that has held up the clients. LATENCY keeps what passes its threshold. */
public final class LatencyEvents {
    private static final long OFF = Long.MAX_VALUE;

    private long thresholdNanos = OFF;
    private Clock clock;
    private ObjLongConsumer<String> keeper;

    LatencyEvents() {}

    /** Hands events of at least that many milliseconds, with their milliseconds, to the keeper; none for 0. */
    public void keep(long thresholdMillis, Clock source, ObjLongConsumer<String> newKeeper) {
        thresholdNanos = thresholdMillis == 0 ? OFF : TimeUnit.MILLISECONDS.toNanos(thresholdMillis);
        clock = source;
        keeper = newKeeper;
    }

    /** Returns a mark for {@link #end}. The clock is read only while events are kept. */
    public long begin() {
        return thresholdNanos == OFF ? OFF : clock.monotonicNanos();
    }

    public void end(String event, long mark) {
        if (mark != OFF) {
            report(event, clock.monotonicNanos() - mark);
        }
    }

    public boolean wouldKeep(long nanos) {
        return nanos >= thresholdNanos;
    }

    public void report(String event, long nanos) {
        if (wouldKeep(nanos)) {
            keeper.accept(event, TimeUnit.NANOSECONDS.toMillis(nanos));
        }
    }
}
