package io.aeredis.server.feature.stream;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.SortedIds;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import java.util.List;

/** Commands that list and acknowledge what a group has delivered. */
final class PendingCommands {
    private static final int MIN_RANGE_ARGUMENTS = 6;
    private static final int MAX_RANGE_ARGUMENTS = 9;

    private final StreamWriter writer;

    PendingCommands(StreamWriter writer) {
        this.writer = writer;
    }

    void declare(CommandGroup commands) {
        commands.add("xack", -4, "key group id [id ...]")
                .write()
                .fast()
                .key(1, RW, UPDATE)
                .summary("Marks delivered entries as done, so that they are no longer pending.")
                .runs(PendingCommands::acknowledge);
        commands.add("xpending", -3, "key group [[IDLE milliseconds] start end count [consumer]]")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output")
                .summary("Sums up or lists the entries that a group has delivered and that are not acknowledged.")
                .runs(call -> {
                    if (call.argCount() == 3) {
                        summarise(call.reply(), readGroup(call));
                    } else {
                        list(call);
                    }
                });
    }

    private static void acknowledge(Call call) {
        StreamValue stream = GroupAccess.openStream(call, 1);
        ConsumerGroup group = stream == null ? null : stream.group(call.arg(2));
        long acknowledged = 0;
        if (group != null) {
            for (StreamId id : Ids.exact(call, 3, call.argCount())) {
                acknowledged += group.acknowledge(id) ? 1 : 0;
            }
        }
        if (acknowledged > 0) {
            call.countChanges(acknowledged);
        }
        call.reply().integer(acknowledged);
    }

    private void summarise(Reply reply, ConsumerGroup group) {
        SortedIds pending = group.pendingIds();
        reply.array(4);
        reply.integer(pending.size());
        writer.id(reply, pending.first());
        writer.id(reply, pending.last());
        if (pending.size() == 0) {
            reply.nilArray();
            return;
        }
        List<StreamConsumer> owners = group.consumers().stream()
                .filter(consumer -> consumer.pendingIds().size() > 0)
                .toList();
        reply.array(owners.size());
        for (StreamConsumer owner : owners) {
            reply.array(2);
            reply.bulk(owner.name());
            reply.bulk(owner.pendingIds().size());
        }
    }

    private void list(Call call) {
        if (call.argCount() < MIN_RANGE_ARGUMENTS || call.argCount() > MAX_RANGE_ARGUMENTS) {
            throw ReplyError.syntax();
        }
        Options options = call.options(3);
        long minIdleMillis = options.accept("IDLE") ? options.nextInteger() : 0;
        Slice start = options.next();
        Slice end = options.next();
        long limit = options.nextInteger();
        StreamId low = Ids.rangeStart(start);
        StreamId high = Ids.rangeEnd(end);
        ConsumerGroup group = readGroup(call);
        SortedIds ids = group.pendingIds();
        Reply reply = call.reply();
        if (options.hasNext()) {
            StreamConsumer consumer = group.consumer(options.next());
            if (consumer == null) {
                reply.array(0);
                return;
            }
            ids = consumer.pendingIds();
        }
        long mark = reply.begin();
        long count = 0;
        for (StreamId id = ids.ceiling(low); id != null && !id.isAfter(high) && count < limit; id = ids.higher(id)) {
            PendingEntry entry = group.pending(id);
            if (entry.idleMillis(call.now()) >= minIdleMillis) {
                reply.array(4);
                writer.id(reply, id);
                reply.bulk(entry.owner().name());
                reply.integer(entry.idleMillis(call.now()));
                reply.integer(entry.deliveryCount());
                count++;
            }
        }
        reply.endArray(mark, count);
    }

    private static ConsumerGroup readGroup(Call call) {
        StreamValue stream = call.read(1, StreamValue.class);
        ConsumerGroup group = stream == null ? null : stream.group(call.arg(2));
        if (group == null) {
            throw StreamErrors.noKeyOrGroup(call.arg(1), call.arg(2), "");
        }
        return group;
    }
}
