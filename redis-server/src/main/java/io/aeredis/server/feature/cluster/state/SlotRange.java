package io.aeredis.server.feature.cluster.state;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A run of slots, both ends included. */
public record SlotRange(int first, int last) {
    public static List<SlotRange> of(BitSet slots) {
        List<SlotRange> ranges = new ArrayList<>();
        int first = slots.nextSetBit(0);
        while (first >= 0) {
            int end = slots.nextClearBit(first);
            ranges.add(new SlotRange(first, end - 1));
            first = slots.nextSetBit(end);
        }
        return ranges;
    }

    @Override
    public String toString() {
        return first == last ? Integer.toString(first) : first + "-" + last;
    }
}
