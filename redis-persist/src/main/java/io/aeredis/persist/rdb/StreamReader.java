package io.aeredis.persist.rdb;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.NodeImport;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import java.io.IOException;

/**
 * Reads one stream. What is in brackets came with the second layout, and what is in braces with the third.
 *
 * <pre>
 * stream:    | count | node ... | length | last id | [first id | greatest deleted id | added] | count | group ... |
 * node:      | raw master id, as a string | listpack |
 * group:     | name | last delivered id | [entries read] | count | pending ... | count | consumer ... |
 * pending:   | raw id | delivered at (8) | deliveries |
 * consumer:  | name | seen at (8) | {active at (8)} | count | raw id ... |
 * </pre>
 *
 * An id is two numbers, and a raw id is 16 bytes, big-endian.
 */
final class StreamReader {
    static final int RAW_ID_BYTES = 2 * Long.BYTES;

    private final RdbInput in;
    private final Layout layout;
    private final StreamValue stream;

    StreamReader(RdbInput in, Layout layout, StreamValue empty) {
        this.in = in;
        this.layout = layout;
        this.stream = empty;
    }

    StreamValue read(Packs packs) throws IOException {
        NodeImport nodes = new NodeImport(stream);
        for (long left = in.count(); left > 0; left--) {
            StreamId master = idOf(in.string());
            expect(nodes.append(master, packs.listpack()), "a node that is damaged or out of order");
        }
        readHistory();
        for (long left = in.count(); left > 0; left--) {
            readGroup();
        }
        return stream;
    }

    private void readHistory() throws IOException {
        expect(in.number() == stream.length(), "a length that differs from the number of its entries");
        StreamId lastId = id();
        expect(!stream.topId().isAfter(lastId), "an entry beyond its last id");
        if (layout == Layout.STREAM) {
            stream.setHistory(lastId, stream.length(), StreamId.MIN);
        } else {
            // The first id, which the nodes have given.
            id();
            StreamId maxDeletedId = id();
            stream.setHistory(lastId, in.number(), maxDeletedId);
        }
    }

    private void readGroup() throws IOException {
        Slice name = in.string();
        expect(stream.group(name) == null, "a duplicate group");
        ConsumerGroup group = stream.addGroup(name);
        StreamId lastDelivered = id();
        group.moveTo(lastDelivered, layout == Layout.STREAM ? stream.entriesAddedUpTo(lastDelivered) : in.number());
        for (long left = in.count(); left > 0; left--) {
            expect(group.addUnowned(rawId(), in.fixed(Long.BYTES), in.number()), "a duplicate pending entry");
        }
        long owned = 0;
        for (long left = in.count(); left > 0; left--) {
            owned += readConsumer(group).pendingIds().size();
        }
        expect(owned == group.pendingIds().size(), "a pending entry without a consumer");
    }

    private StreamConsumer readConsumer(ConsumerGroup group) throws IOException {
        Slice name = in.string();
        expect(group.consumer(name) == null, "a duplicate consumer");
        StreamConsumer consumer = group.addConsumer(name, in.fixed(Long.BYTES));
        consumer.setActiveAt(layout == Layout.STREAM_WITH_ACTIVITY ? in.fixed(Long.BYTES) : consumer.seenAt());
        for (long left = in.count(); left > 0; left--) {
            expect(group.assignOwner(rawId(), consumer), "a consumer's entry that is not pending, or is owned twice");
        }
        return consumer;
    }

    private StreamId id() throws IOException {
        return new StreamId(in.number(), in.number());
    }

    private StreamId rawId() throws IOException {
        return idOf(in.raw(RAW_ID_BYTES));
    }

    private static StreamId idOf(Slice raw) throws IOException {
        expect(raw.length() == RAW_ID_BYTES, "a node whose key is not an id");
        return new StreamId(
                Long.reverseBytes(LittleEndian.getLong(raw.array(), raw.offset())),
                Long.reverseBytes(LittleEndian.getLong(raw.array(), raw.offset() + Long.BYTES)));
    }

    private static void expect(boolean condition, String otherwise) throws IOException {
        if (!condition) {
            throw new IOException("a stream has " + otherwise);
        }
    }
}
