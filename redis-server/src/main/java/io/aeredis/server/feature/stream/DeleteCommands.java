package io.aeredis.server.feature.stream;

import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.List;

/** Commands that delete entries by id. The two that Redis 7 lacks propagate as XACK and XDEL. */
final class DeleteCommands {
    private static final KeyEvent XDEL = EventClass.STREAM.event("xdel");
    private static final String SYNTAX = "[KEEPREF | DELREF | ACKED] IDS numids id [id ...]";
    private static final int NOT_FOUND = -1;
    private static final int DELETED = 1;
    private static final int STILL_AWAITED = 2;

    /** What to do about the groups that refer to an entry. */
    private enum Policy {
        KEEPREF,
        DELREF,
        ACKED
    }

    private record Request(Policy policy, List<StreamId> ids) {}

    private final StreamWriter writer;

    DeleteCommands(StreamWriter writer) {
        this.writer = writer;
    }

    void declare(CommandGroup commands) {
        commands.add("xdel", -3, "key id [id ...]")
                .write()
                .fast()
                .key(1, RW, DELETE)
                .summary("Deletes entries from a stream.")
                .runs(DeleteCommands::delete);
        commands.add("xdelex", -5, "key " + SYNTAX)
                .write()
                .fast()
                .key(1, RW, DELETE)
                .summary("Deletes entries from a stream, with a choice of what to do about groups that await them.")
                .runs(call -> deleteEach(call, false));
        commands.add("xackdel", -6, "key group " + SYNTAX)
                .write()
                .fast()
                .key(1, RW, UPDATE, DELETE)
                .summary("Acknowledges pending entries, and deletes them as XDELEX does.")
                .runs(call -> deleteEach(call, true));
    }

    private static void delete(Call call) {
        StreamValue stream = call.write(1, StreamValue.class);
        long deleted = 0;
        if (stream != null) {
            for (StreamId id : Ids.exact(call, 2, call.argCount())) {
                deleted += stream.delete(id) ? 1 : 0;
            }
        }
        if (deleted > 0) {
            call.changed(stream, XDEL, deleted);
        }
        call.reply().integer(deleted);
    }

    private void deleteEach(Call call, boolean acknowledges) {
        StreamValue stream = call.write(1, StreamValue.class);
        Request request = parse(call, acknowledges ? 3 : 2);
        ConsumerGroup group = acknowledges && stream != null ? stream.group(call.arg(2)) : null;
        long deleted = 0;
        call.reply().array(request.ids().size());
        for (StreamId id : request.ids()) {
            boolean eligible = acknowledges ? group != null && acknowledge(call, group, id) : stream != null;
            int outcome = eligible ? deleteOne(call, stream, id, request.policy()) : NOT_FOUND;
            deleted += outcome == DELETED ? 1 : 0;
            call.reply().integer(outcome);
        }
        if (deleted > 0) {
            call.changed(stream, XDEL, deleted);
        }
    }

    private int deleteOne(Call call, StreamValue stream, StreamId id, Policy policy) {
        if (policy == Policy.DELREF) {
            stream.groups().forEach(group -> acknowledge(call, group, id));
        } else if (policy == Policy.ACKED && !isAcknowledgedByAll(stream, id)) {
            return stream.find(id) == null ? NOT_FOUND : STILL_AWAITED;
        }
        if (!stream.delete(id)) {
            return NOT_FOUND;
        }
        call.propagate("XDEL").add(call.arg(1)).add(writer.spell(id));
        return DELETED;
    }

    private static boolean isAcknowledgedByAll(StreamValue stream, StreamId id) {
        return !stream.groups().isEmpty() && stream.groups().stream().noneMatch(group -> group.awaits(id));
    }

    private boolean acknowledge(Call call, ConsumerGroup group, StreamId id) {
        boolean wasPending = group.acknowledge(id);
        if (wasPending) {
            call.countChanges(1);
            call.propagate("XACK").add(call.arg(1)).add(group.name()).add(writer.spell(id));
        }
        return wasPending;
    }

    private static Request parse(Call call, int from) {
        Policy policy = null;
        StreamId[] ids = null;
        for (Options options = call.options(from); options.hasNext(); ) {
            if (ids == null && options.accept("IDS", 1)) {
                long count = call.args()
                        .integer(options.nextIndex(), 1, Long.MAX_VALUE, "Number of IDs must be a positive integer");
                if (count > options.remaining()) {
                    throw ReplyError.of("The `numids` parameter must match the number of arguments");
                }
                ids = new StreamId[(int) count];
                for (int i = 0; i < ids.length; i++) {
                    ids[i] = Ids.exact(options.next());
                }
            } else if (policy == null) {
                policy = options.next(Policy.class);
            } else {
                throw ReplyError.syntax();
            }
        }
        if (ids == null) {
            throw ReplyError.syntax();
        }
        return new Request(policy == null ? Policy.KEEPREF : policy, List.of(ids));
    }
}
