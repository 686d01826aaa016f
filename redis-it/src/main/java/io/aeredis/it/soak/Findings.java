package io.aeredis.it.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What has happened and what has gone wrong, as all threads report it. */
final class Findings {
    private static final int MAX_FAULTS = 30;
    private static final int MAX_FAULT_LENGTH = 500;

    private final Map<String, Long> counts = new TreeMap<>();
    private final List<String> faults = new ArrayList<>();

    synchronized void count(String activity, long times) {
        counts.merge(activity, times, Long::sum);
    }

    synchronized long countOf(String activity) {
        return counts.getOrDefault(activity, 0L);
    }

    synchronized void fault(String description) {
        if (faults.size() < MAX_FAULTS) {
            faults.add(description.substring(0, Math.min(description.length(), MAX_FAULT_LENGTH)));
        }
    }

    synchronized List<String> faults() {
        return List.copyOf(faults);
    }
}
