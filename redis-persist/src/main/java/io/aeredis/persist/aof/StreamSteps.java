package io.aeredis.persist.aof;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamCursor;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/**
 * Writes a stream as commands: its entries, its groups, and then what it remembers of its past.
 *
 * <p>Only an entry that exists can be claimed, yet one that was deleted may still be pending. For each of those a
 * stand-in is added, claimed and removed again.
 */
final class StreamSteps implements CommandEncoder.Step {
    private static final int ENTRIES_PER_STEP = 64;

    private final Slice key;
    private final StreamValue stream;
    private final Deque<CommandEncoder.Step> steps = new ArrayDeque<>();
    private final NavigableSet<StreamId> standIns = new TreeSet<>();

    /** The least id that has yet to be added, or null after the greatest. */
    private StreamId from = StreamId.MIN;

    StreamSteps(Slice key, StreamValue stream) {
        this.key = key;
        this.stream = stream;
        stream.groups().forEach(group -> steps.add(eachPending(group, (out, id) -> noteIfDeleted(id))));
        steps.add(this::addEntries);
        for (ConsumerGroup group : stream.groups()) {
            steps.add(out -> createGroup(out, group));
            steps.add(eachPending(group, (out, id) -> claim(out, group, group.pending(id))));
        }
        steps.add(this::removeStandIn);
        steps.add(this::setHistory);
    }

    @Override
    public boolean write(Sds out) {
        if (!steps.getFirst().write(out)) {
            steps.removeFirst();
        }
        return !steps.isEmpty();
    }

    private static CommandEncoder.Step eachPending(ConsumerGroup group, BiConsumer<Sds, StreamId> action) {
        StreamId[] next = {group.pendingIds().ceiling(StreamId.MIN)};
        return out -> {
            if (next[0] != null) {
                action.accept(out, next[0]);
                next[0] = group.pendingIds().higher(next[0]);
            }
            return next[0] != null;
        };
    }

    private void noteIfDeleted(StreamId id) {
        if (stream.find(id) == null) {
            standIns.add(id);
        }
    }

    private boolean addEntries(Sds out) {
        if (stream.length() == 0 && standIns.isEmpty()) {
            Resp.command(out, "XADD", key, "MAXLEN", 0, "0-1", "x", "y");
            return false;
        }
        StreamId standIn = standIns.ceiling(from);
        StreamCursor cursor = stream.range(from, standIn == null ? StreamId.MAX : standIn);
        for (int i = 0; i < ENTRIES_PER_STEP; i++) {
            if (!cursor.next()) {
                return standIn != null && addStandIn(out, standIn);
            }
            Resp.header(out, 3 + 2L * cursor.fieldCount());
            Resp.word(out, "XADD");
            Resp.word(out, key);
            Resp.word(out, cursor.id().toString());
            from = cursor.id().next();
            cursor.forEachWord(word -> Resp.word(out, word));
        }
        return from != null;
    }

    private boolean addStandIn(Sds out, StreamId id) {
        Resp.command(out, "XADD", key, id, "x", "y");
        from = id.next();
        return from != null;
    }

    private boolean createGroup(Sds out, ConsumerGroup group) {
        Slice name = group.name();
        Resp.command(out, "XGROUP", "CREATE", key, name, group.lastDeliveredId(), "ENTRIESREAD", group.entriesRead());
        for (StreamConsumer consumer : group.consumers()) {
            Resp.command(out, "XGROUP", "CREATECONSUMER", key, name, consumer.name());
        }
        return false;
    }

    private void claim(Sds out, ConsumerGroup group, PendingEntry entry) {
        Resp.command(
                out,
                "XCLAIM",
                key,
                group.name(),
                entry.owner().name(),
                0,
                entry.id(),
                "TIME",
                entry.deliveredAt(),
                "RETRYCOUNT",
                entry.deliveryCount(),
                "JUSTID",
                "FORCE");
    }

    /** Those before the first entry are trimmed, since deleting would leave a mark that the stream may not have had. */
    private boolean removeStandIn(Sds out) {
        StreamId last = standIns.pollLast();
        if (last != null && stream.length() > 0 && last.isAfter(stream.firstId())) {
            Resp.command(out, "XDEL", key, last);
            return true;
        }
        if (last != null) {
            Resp.command(out, "XTRIM", key, "MAXLEN", stream.length());
        }
        return false;
    }

    private boolean setHistory(Sds out) {
        Resp.command(
                out,
                "XSETID",
                key,
                stream.lastId(),
                "ENTRIESADDED",
                stream.entriesAdded(),
                "MAXDELETEDID",
                stream.maxDeletedId());
        return false;
    }
}
