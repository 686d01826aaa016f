package io.aeredis.it.soak;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The resident memory of one server over time, in MiB. */
final class Footprint {
    private static final int ALLOWED_GROWTH_PERCENT = 10;
    private static final int SHOWN_PARTS = 10;

    private final List<Long> samples = new ArrayList<>();
    private final Node node;

    Footprint(Node node) {
        this.node = node;
    }

    void sample() throws IOException {
        samples.add(node.process.residentBytes() >> 20);
    }

    long latest() {
        return samples.get(samples.size() - 1);
    }

    /** The first third is for warming up. Medians pass over the peaks of a sync and the dips of a collection. */
    void checkLevel(Findings findings) {
        long middle = median(1, 3);
        long last = median(2, 3);
        if (last * 100 > middle * (100 + ALLOWED_GROWTH_PERCENT)) {
            findings.fault("The RSS of " + node.name() + " does not level off: " + middle
                    + " MiB in the middle third, and " + last + " in the last");
        }
    }

    String describe() {
        return "RSS of " + node.name() + " in MiB, median of each tenth: "
                + IntStream.range(0, SHOWN_PARTS)
                        .mapToObj(part -> median(part, SHOWN_PARTS))
                        .toList();
    }

    private long median(int part, int parts) {
        int from = samples.size() * part / parts;
        int to = Math.max(from + 1, samples.size() * (part + 1) / parts);
        return samples.subList(from, to).stream().sorted().toList().get((to - from) / 2);
    }
}
