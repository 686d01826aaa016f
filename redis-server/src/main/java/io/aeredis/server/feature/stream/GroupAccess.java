package io.aeredis.server.feature.stream;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/**
 * A group that a command has opened for changing. Each change made through it is propagated with all its values spelled
 * out, since the command itself would come out differently at another time.
 */
record GroupAccess(Call call, Slice key, StreamValue stream, ConsumerGroup group, StreamWriter writer) {
    private static final KeyEvent CREATE_CONSUMER = EventClass.STREAM.notice("xgroup-createconsumer");

    /** Opens a stream for changing its groups, which counts as a read in the statistics. Returns null if missing. */
    static StreamValue openStream(Call call, int keyIndex) {
        return call.database().inspect(call.arg(keyIndex)) == null ? null : call.write(keyIndex, StreamValue.class);
    }

    /** Opens a group that must exist. The context ends the error's text. */
    static GroupAccess open(Call call, int keyIndex, Slice name, StreamWriter writer, String context) {
        StreamValue stream = openStream(call, keyIndex);
        ConsumerGroup group = stream == null ? null : stream.group(name);
        if (group == null) {
            throw StreamErrors.noKeyOrGroup(call.arg(keyIndex), name, context);
        }
        return new GroupAccess(call, call.arg(keyIndex), stream, group, writer);
    }

    /** Returns the consumer, adding it if need be, and notes that it was seen. */
    StreamConsumer attend(Slice name) {
        StreamConsumer consumer = group.consumer(name);
        if (consumer == null) {
            consumer = group.addConsumer(name, call.now());
            call.changed(stream, CREATE_CONSUMER);
            call.propagate("XGROUP")
                    .add("CREATECONSUMER")
                    .add(key)
                    .add(group.name())
                    .add(name);
        }
        consumer.setSeenAt(call.now());
        return consumer;
    }

    /** Makes an entry that is in the stream pending. */
    void assign(PendingEntry entry) {
        group.putPending(entry);
        propagateClaim(entry);
    }

    /** Drops a pending entry that is no longer in the stream, as a claim does wherever it is replayed. */
    void drop(PendingEntry entry) {
        group.acknowledge(entry.id());
        propagateClaim(entry);
    }

    /**
     * Propagates how far the group has read. A claim carries the id too, but not the count of entries, without which a
     * replica or a replay would give another lag.
     */
    void propagatePosition() {
        call.propagate("XGROUP")
                .add("SETID")
                .add(key)
                .add(group.name())
                .add(writer.spell(group.lastDeliveredId()))
                .add("ENTRIESREAD")
                .add(group.entriesRead());
    }

    private void propagateClaim(PendingEntry entry) {
        call.propagate("XCLAIM")
                .add(key)
                .add(group.name())
                .add(entry.owner().name())
                .add(0)
                .add(writer.spell(entry.id()))
                .add("TIME")
                .add(entry.deliveredAt())
                .add("RETRYCOUNT")
                .add(entry.deliveryCount())
                .add("FORCE")
                .add("JUSTID")
                .add("LASTID")
                .add(writer.spell(group.lastDeliveredId()));
    }
}
