package io.aeredis.server.feature.stream;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;

import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.SortedIds;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamCursor;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;

/** XINFO: the state of a stream, its groups and their consumers. */
final class InfoCommands {
    private static final long DEFAULT_FULL_COUNT = 10;
    private static final int COUNTER_FIELDS = 7;

    private final StreamWriter writer;

    InfoCommands(StreamWriter writer) {
        this.writer = writer;
    }

    void declare(CommandGroup commands) {
        commands.addContainer("xinfo", "Describes streams, their groups and their consumers.");
        commands.add("xinfo|stream", -3, "key [FULL [COUNT count]]")
                .readOnly()
                .key(2, RO, ACCESS)
                .summary("Describes a stream; with FULL, also its entries, groups and consumers.")
                .runs(this::describeStream);
        commands.add("xinfo|groups", 3, "key")
                .readOnly()
                .key(2, RO, ACCESS)
                .summary("Describes the groups of a stream.")
                .runs(this::describeGroups);
        commands.add("xinfo|consumers", 4, "key group")
                .readOnly()
                .key(2, RO, ACCESS)
                .tips("nondeterministic_output")
                .summary("Describes the consumers of a group.")
                .runs(InfoCommands::describeConsumers);
    }

    private void describeStream(Call call) {
        StreamValue stream = existingStream(call);
        Reply reply = call.reply();
        if (call.argCount() == 3) {
            reply.map(COUNTER_FIELDS + 3);
            writeCounters(reply, stream);
            reply.field("groups").integer(stream.groups().size());
            writeFirst(reply.field("first-entry"), stream.range(StreamId.MIN, StreamId.MAX));
            writeFirst(reply.field("last-entry"), stream.reverseRange(StreamId.MIN, StreamId.MAX));
            return;
        }
        long limit = fullLimit(call);
        reply.map(COUNTER_FIELDS + 2);
        writeCounters(reply, stream);
        writer.entries(reply.field("entries"), stream.range(StreamId.MIN, StreamId.MAX), limit);
        reply.field("groups").array(stream.groups().size());
        stream.groups().forEach(group -> writeFullGroup(reply, stream, group, limit));
    }

    private static long fullLimit(Call call) {
        boolean counted = call.argCount() == 6 && call.arg(4).is("COUNT");
        if (!call.arg(3).is("FULL") || (call.argCount() > 4 && !counted)) {
            throw ReplyError.subcommandSyntax(call);
        }
        long count = counted ? call.args().integer(5) : DEFAULT_FULL_COUNT;
        return count < 0 ? DEFAULT_FULL_COUNT : count == 0 ? Long.MAX_VALUE : count;
    }

    private void writeCounters(Reply reply, StreamValue stream) {
        reply.field("length").integer(stream.length());
        // Clients expect these two names. The index is a binary tree here, with one node for each key, and a head.
        reply.field("radix-tree-keys").integer(stream.nodeCount());
        reply.field("radix-tree-nodes").integer(stream.nodeCount() + 1L);
        writer.id(reply.field("last-generated-id"), stream.lastId());
        writer.id(reply.field("max-deleted-entry-id"), stream.maxDeletedId());
        reply.field("entries-added").integer(stream.entriesAdded());
        writer.id(reply.field("recorded-first-entry-id"), stream.firstId());
    }

    private void writeFirst(Reply reply, StreamCursor cursor) {
        if (cursor.next()) {
            writer.entry(reply, cursor);
        } else {
            reply.nil();
        }
    }

    private void writeFullGroup(Reply reply, StreamValue stream, ConsumerGroup group, long limit) {
        reply.map(7);
        reply.field("name").bulk(group.name());
        writeProgress(reply, stream, group);
        writePending(reply, group, group.pendingIds(), limit, true);
        reply.field("consumers").array(group.consumers().size());
        for (StreamConsumer consumer : group.consumers()) {
            reply.map(5);
            reply.field("name").bulk(consumer.name());
            reply.field("seen-time").integer(consumer.seenAt());
            reply.field("active-time").integer(consumer.activeAt());
            writePending(reply, group, consumer.pendingIds(), limit, false);
        }
    }

    private void writePending(Reply reply, ConsumerGroup group, SortedIds ids, long limit, boolean withOwner) {
        long count = Math.min(limit, ids.size());
        reply.field("pel-count").integer(ids.size());
        reply.field("pending").array(count);
        for (StreamId id = ids.first(); count > 0; id = ids.higher(id), count--) {
            PendingEntry entry = group.pending(id);
            reply.array(withOwner ? 4 : 3);
            writer.id(reply, id);
            if (withOwner) {
                reply.bulk(entry.owner().name());
            }
            reply.integer(entry.deliveredAt());
            reply.integer(entry.deliveryCount());
        }
    }

    private void describeGroups(Call call) {
        StreamValue stream = existingStream(call);
        Reply reply = call.reply();
        reply.array(stream.groups().size());
        for (ConsumerGroup group : stream.groups()) {
            reply.map(6);
            reply.field("name").bulk(group.name());
            reply.field("consumers").integer(group.consumers().size());
            reply.field("pending").integer(group.pendingIds().size());
            writeProgress(reply, stream, group);
        }
    }

    private void writeProgress(Reply reply, StreamValue stream, ConsumerGroup group) {
        writer.id(reply.field("last-delivered-id"), group.lastDeliveredId());
        if (group.entriesRead() == ConsumerGroup.UNKNOWN) {
            reply.field("entries-read").nil();
        } else {
            reply.field("entries-read").integer(group.entriesRead());
        }
        reply.field("lag");
        stream.lag(group).ifPresentOrElse(reply::integer, reply::nil);
    }

    private static void describeConsumers(Call call) {
        ConsumerGroup group = existingStream(call).group(call.arg(3));
        if (group == null) {
            throw StreamErrors.noGroup(call.arg(2), call.arg(3));
        }
        Reply reply = call.reply();
        reply.array(group.consumers().size());
        for (StreamConsumer consumer : group.consumers()) {
            long activeAt = consumer.activeAt();
            reply.map(4);
            reply.field("name").bulk(consumer.name());
            reply.field("pending").integer(consumer.pendingIds().size());
            reply.field("idle").integer(Math.max(0, call.now() - consumer.seenAt()));
            reply.field("inactive").integer(activeAt == StreamConsumer.NEVER ? -1 : Math.max(0, call.now() - activeAt));
        }
    }

    private static StreamValue existingStream(Call call) {
        StreamValue stream = call.read(2, StreamValue.class);
        if (stream == null) {
            throw ReplyError.noSuchKey();
        }
        return stream;
    }
}
