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

    /** The ids are {@code count} arguments from {@code first}. */
    private record Request(Policy policy, int first, int count) {}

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
        call.reply().array(request.count());
        if (acknowledges ? group == null : stream == null) {
            for (int i = 0; i < request.count(); i++) {
                call.reply().integer(NOT_FOUND);
            }
            return;
        }
        long lengthBefore = stream.length();
        for (StreamId id : Ids.exact(call, request.first(), request.first() + request.count())) {
            if (acknowledges && !acknowledge(call, group, id)) {
                call.reply().integer(NOT_FOUND);
            } else {
                int outcome = deleteOne(call, stream, id, request.policy());
                // An entry that was still pending counts as deleted now, even if its data went earlier.
                call.reply().integer(acknowledges && outcome == NOT_FOUND ? DELETED : outcome);
            }
        }
        if (stream.length() < lengthBefore) {
            call.changed(stream, XDEL, lengthBefore - stream.length());
        }
    }

    private int deleteOne(Call call, StreamValue stream, StreamId id, Policy policy) {
        if (policy == Policy.DELREF) {
            stream.groups().forEach(group -> acknowledge(call, group, id));
        } else if (policy == Policy.ACKED && stream.groups().stream().anyMatch(group -> group.awaits(id))) {
            return STILL_AWAITED;
        }
        if (!stream.delete(id)) {
            return NOT_FOUND;
        }
        call.propagate("XDEL").add(call.arg(1)).add(writer.spell(id));
        return DELETED;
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
        int first = 0;
        long count = 0;
        for (Options options = call.options(from); options.hasNext(); ) {
            if (options.accept("IDS", 1)) {
                count = call.args()
                        .integer(options.nextIndex(), 1, Long.MAX_VALUE, "Number of IDs must be a positive integer");
                if (count > options.remaining()) {
                    throw ReplyError.of("The `numids` parameter must match the number of arguments");
                }
                first = options.position();
                options.skip((int) count);
            } else if (policy == null) {
                policy = options.next(Policy.class);
            } else {
                throw ReplyError.syntax();
            }
        }
        if (count == 0) {
            throw ReplyError.syntax();
        }
        return new Request(policy == null ? Policy.KEEPREF : policy, first, (int) count);
    }
}
