package io.aeredis.server.feature.stream;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.SortedIds;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamCursor;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeySpec;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Wait;
import java.util.List;

/** XREAD and XREADGROUP: reading several streams, and waiting if none has anything new. */
final class ReadCommands {
    private static final String STREAMS = "STREAMS key [key ...] id [id ...]";

    /** In place of the id after which a consumer's history is read: the entries that nobody in the group has had. */
    private static final StreamId UNDELIVERED = StreamId.MAX;

    private final StreamWriter writer;

    ReadCommands(StreamWriter writer) {
        this.writer = writer;
    }

    void declare(CommandGroup commands) {
        KeySpec.Range firstHalf = new KeySpec.Range(-1, 1, 2);
        commands.add("xread", -4, "[COUNT count] [BLOCK milliseconds] " + STREAMS)
                .readOnly()
                .blocking()
                .keySpec(new KeySpec.AfterKeyword("STREAMS", 1), firstHalf, RO, ACCESS)
                .summary("Returns the entries after an id from each of several streams, and may wait for some.")
                .runs(this::read);
        commands.add("xreadgroup", -7, "GROUP group consumer [COUNT count] [BLOCK milliseconds] [NOACK] " + STREAMS)
                .write()
                .blocking()
                .keySpec(new KeySpec.AfterKeyword("STREAMS", 4), firstHalf, RO, ACCESS)
                .refinedBy(ReadOptions::findKeys)
                .summary("Gives a consumer entries that are new to its group, or those that it has pending.")
                .runs(this::readGroup);
    }

    private void read(Call call) {
        ReadOptions options = new ReadOptions(call, false);
        StreamId[] after = new StreamId[options.keyCount];
        long mark = call.reply().begin();
        int served = 0;
        for (int n = 0; n < options.keyCount; n++) {
            StreamValue stream = call.read(options.firstKey + n, StreamValue.class);
            after[n] = position(call.arg(options.idIndex(n)), stream);
            if (hasEntryAfter(stream, after[n])) {
                beginStream(call.reply(), call.arg(options.firstKey + n));
                writer.entries(call.reply(), stream.range(after[n].next(), StreamId.MAX), options.limit);
                served++;
            }
        }
        finish(call, options, mark, served);
        for (int n = 0; call.waitingFor() != null && n < options.keyCount; n++) {
            // When the command runs again, "$" must still mean the end as it is now.
            Slice id = call.arg(options.idIndex(n));
            if (id.is("$")) {
                id.wrap(writer.spell(after[n]).copy());
            }
        }
    }

    private static StreamId position(Slice id, StreamValue stream) {
        if (id.is("$")) {
            return stream == null ? StreamId.MIN : stream.lastId();
        }
        if (id.is("+")) {
            return stream == null || stream.length() == 0
                    ? StreamId.MIN
                    : stream.topId().previous();
        }
        if (id.is(">")) {
            throw ReplyError.of("The > ID can be specified only when calling XREADGROUP using the GROUP <group>"
                    + " <consumer> option.");
        }
        return Ids.exact(id);
    }

    private void readGroup(Call call) {
        ReadOptions options = new ReadOptions(call, true);
        GroupAccess[] groups = new GroupAccess[options.keyCount];
        StreamId[] after = new StreamId[options.keyCount];
        for (int n = 0; n < options.keyCount; n++) {
            groups[n] = GroupAccess.open(
                    call, options.firstKey + n, options.group, writer, " in XREADGROUP with GROUP option");
            after[n] = historyPosition(call.arg(options.idIndex(n)));
        }
        long mark = call.reply().begin();
        int served = 0;
        for (int n = 0; n < options.keyCount; n++) {
            GroupAccess access = groups[n];
            StreamConsumer consumer = access.attend(options.consumer);
            if (!after[n].equals(UNDELIVERED)) {
                beginStream(call.reply(), access.key());
                redeliver(access, consumer, after[n], options.limit);
                served++;
            } else if (hasEntryAfter(access.stream(), access.group().lastDeliveredId())) {
                beginStream(call.reply(), access.key());
                deliver(access, consumer, options);
                served++;
            }
        }
        // Not through the call, which would propagate the request itself if an empty history left no effects.
        call.keyspace().countChanges(served);
        finish(call, options, mark, served);
    }

    private static StreamId historyPosition(Slice id) {
        if (id.is("$") || id.is("+")) {
            String name = Arguments.printable(id);
            throw ReplyError.of("The " + name + " ID is meaningless in the context of XREADGROUP: you want to read the"
                    + " history of this consumer by specifying a proper ID, or use the > ID to get new messages. The "
                    + name + " ID would just return an empty result set.");
        }
        return id.is(">") ? UNDELIVERED : Ids.exact(id);
    }

    private void deliver(GroupAccess access, StreamConsumer consumer, ReadOptions options) {
        Reply reply = access.call().reply();
        long now = access.call().now();
        StreamCursor cursor =
                access.stream().range(access.group().lastDeliveredId().next(), StreamId.MAX);
        long mark = reply.begin();
        long count = 0;
        for (; count < options.limit && cursor.next(); count++) {
            StreamId id = cursor.id();
            writer.entry(reply, cursor);
            access.stream().advance(access.group(), id);
            if (!options.noAck) {
                access.assign(new PendingEntry(id, consumer, now, 1));
                consumer.setActiveAt(now);
            }
        }
        reply.endArray(mark, count);
        access.propagatePosition();
    }

    private void redeliver(GroupAccess access, StreamConsumer consumer, StreamId after, long limit) {
        Reply reply = access.call().reply();
        SortedIds owned = consumer.pendingIds();
        long mark = reply.begin();
        long count = 0;
        for (StreamId id = owned.higher(after); id != null && count < limit; id = owned.higher(id), count++) {
            StreamCursor entry = access.stream().find(id);
            if (entry == null) {
                reply.array(2);
                writer.id(reply, id);
                reply.nilArray();
            } else {
                writer.entry(reply, entry);
                long deliveries = access.group().pending(id).deliveryCount() + 1;
                access.assign(new PendingEntry(id, consumer, access.call().now(), deliveries));
            }
        }
        reply.endArray(mark, count);
    }

    private static boolean hasEntryAfter(StreamValue stream, StreamId id) {
        return stream != null && stream.lastId().isAfter(id) && stream.topId().isAfter(id);
    }

    /** RESP3 has a map from keys to entries where RESP2 has an array of pairs. */
    private static void beginStream(Reply reply, Slice key) {
        if (!reply.isResp3()) {
            reply.array(2);
        }
        reply.bulk(key);
    }

    private static void finish(Call call, ReadOptions options, long mark, int served) {
        Reply reply = call.reply();
        if (served > 0 && reply.isResp3()) {
            reply.endMap(mark, served);
        } else if (served > 0) {
            reply.endArray(mark, served);
        } else if (options.timeoutMillis == ReadOptions.NO_WAIT || !call.mayBlock()) {
            reply.buffer().truncate(mark);
            reply.nilArray();
        } else {
            reply.buffer().truncate(mark);
            List<Slice> keys = call.args().copies(options.firstKey, options.idIndex(0));
            call.block(new Wait(keys, StreamValue.class, options.timeoutMillis, options.group != null));
        }
    }
}
