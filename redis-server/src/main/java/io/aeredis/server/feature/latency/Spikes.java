package io.aeredis.server.feature.latency;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.LongSummaryStatistics;

/** The history of one kind of event: the worst of each second, for the latest seconds that had one. */
final class Spikes {
    private static final int KEPT = 160;

    record Spike(long epochSeconds, long millis) {}

    private final Deque<Spike> oldestFirst = new ArrayDeque<>();
    private long worstMillis;

    void add(long epochSeconds, long millis) {
        worstMillis = Math.max(worstMillis, millis);
        boolean sameSecond = !oldestFirst.isEmpty() && latest().epochSeconds() == epochSeconds;
        long earlierMillis = sameSecond ? oldestFirst.removeLast().millis() : 0;
        oldestFirst.addLast(new Spike(epochSeconds, Math.max(earlierMillis, millis)));
        if (oldestFirst.size() > KEPT) {
            oldestFirst.removeFirst();
        }
    }

    List<Spike> all() {
        return List.copyOf(oldestFirst);
    }

    Spike latest() {
        return oldestFirst.getLast();
    }

    LongSummaryStatistics millis() {
        return oldestFirst.stream().mapToLong(Spike::millis).summaryStatistics();
    }

    /** Also covers the spikes that are no longer kept. */
    long worstMillis() {
        return worstMillis;
    }
}
