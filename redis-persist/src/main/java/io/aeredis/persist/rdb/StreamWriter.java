package io.aeredis.persist.rdb;

import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.NodeExport;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.SortedIds;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes one stream, in the layouts that {@link StreamReader} shows. */
final class StreamWriter {
    private final RdbOutput out;
    private final Layout layout;

    StreamWriter(RdbOutput out, Layout layout) {
        this.out = out;
        this.layout = layout;
    }

    static Layout layoutIn(int version) {
        return switch (version) {
            case Version.STREAMS -> Layout.STREAM;
            case Version.LISTPACKS -> Layout.STREAM_WITH_COUNTERS;
            default -> Layout.STREAM_WITH_ACTIVITY;
        };
    }

    Steps start(StreamValue stream) {
        return nodes(stream).then(() -> historyAndGroups(stream));
    }

    private Steps nodes(StreamValue stream) {
        out.number(stream.nodeCount());
        NodeExport nodes = new NodeExport(stream);
        return () -> {
            boolean found = nodes.next();
            if (found) {
                out.number(StreamReader.RAW_ID_BYTES);
                rawId(nodes.master());
                out.string(nodes.listpack());
            }
            return found;
        };
    }

    private Steps historyAndGroups(StreamValue stream) {
        out.number(stream.length());
        id(stream.lastId());
        if (layout != Layout.STREAM) {
            id(stream.firstId());
            id(stream.maxDeletedId());
            out.number(stream.entriesAdded());
        }
        out.number(stream.groups().size());
        return Steps.each(stream.groups().iterator(), this::group);
    }

    private Steps group(ConsumerGroup group) {
        out.string(group.name());
        id(group.lastDeliveredId());
        if (layout != Layout.STREAM) {
            out.number(group.entriesRead());
        }
        return ids(group.pendingIds(), id -> pending(group.pending(id))).then(() -> {
            out.number(group.consumers().size());
            return Steps.each(group.consumers().iterator(), this::consumer);
        });
    }

    private void pending(PendingEntry entry) {
        rawId(entry.id());
        out.fixed(entry.deliveredAt());
        out.number(entry.deliveryCount());
    }

    private Steps consumer(StreamConsumer consumer) {
        out.string(consumer.name());
        out.fixed(consumer.seenAt());
        if (layout == Layout.STREAM_WITH_ACTIVITY) {
            out.fixed(consumer.activeAt());
        }
        return ids(consumer.pendingIds(), this::rawId);
    }

    private Steps ids(SortedIds ids, Consumer<StreamId> writer) {
        out.number(ids.size());
        return Steps.each(
                Stream.iterate(ids.first(), Objects::nonNull, ids::higher).iterator(), id -> {
                    writer.accept(id);
                    return Steps.NONE;
                });
    }

    private void id(StreamId id) {
        out.number(id.millis());
        out.number(id.sequence());
    }

    private void rawId(StreamId id) {
        out.fixed(Long.reverseBytes(id.millis()));
        out.fixed(Long.reverseBytes(id.sequence()));
    }
}
