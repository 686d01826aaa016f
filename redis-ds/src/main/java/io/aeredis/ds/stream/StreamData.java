package io.aeredis.ds.stream;

import io.aeredis.ds.LargeValue;
import io.aeredis.ds.bytes.Slice;
import java.util.ArrayDeque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** All that a stream holds. {@link StreamValue} keeps it consistent, and explains the counters. */
final class StreamData implements LargeValue {
    final BlockIndex nodes = new BlockIndex();
    final NavigableMap<Slice, ConsumerGroup> groups = new TreeMap<>();
    long length;
    long entriesAdded;
    StreamId firstId = StreamId.MIN;
    StreamId lastId = StreamId.MIN;
    StreamId maxDeletedId = StreamId.MIN;

    private ArrayDeque<BlockIndex> garbage;

    @Override
    public LargeValue copy() {
        StreamData copy = new StreamData();
        copy.nodes.addCopiesOf(nodes);
        groups.forEach((name, group) -> copy.groups.put(name, group.copy()));
        copy.length = length;
        copy.entriesAdded = entriesAdded;
        copy.firstId = firstId;
        copy.lastId = lastId;
        copy.maxDeletedId = maxDeletedId;
        return copy;
    }

    @Override
    public long memoryBytes() {
        return nodes.memoryBytes()
                + groups.values().stream().mapToLong(ConsumerGroup::memoryBytes).sum();
    }

    @Override
    public boolean release(int budget) {
        if (garbage == null) {
            garbage = new ArrayDeque<>(List.of(nodes));
        }
        long left = budget;
        while (left > 0 && !garbage.isEmpty()) {
            int blocks = garbage.getFirst().size();
            if (garbage.getFirst().release((int) left)) {
                garbage.removeFirst();
            }
            left -= blocks + 1L;
            if (garbage.isEmpty() && !groups.isEmpty()) {
                groups.pollFirstEntry().getValue().dismantle(garbage::addLast);
            }
        }
        return garbage.isEmpty();
    }
}
