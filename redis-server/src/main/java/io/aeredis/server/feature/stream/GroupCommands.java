package io.aeredis.server.feature.stream;

import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** XGROUP: managing the groups of a stream, and their consumers. */
final class GroupCommands {
    private static final KeyEvent CREATE = EventClass.STREAM.notice("xgroup-create");
    private static final KeyEvent CREATE_WITH_STREAM = EventClass.STREAM.event("xgroup-create");
    private static final KeyEvent SET_ID = EventClass.STREAM.notice("xgroup-setid");
    private static final KeyEvent DELETE_CONSUMER = EventClass.STREAM.notice("xgroup-delconsumer");

    private static final KeyEvent DESTROY = EventClass.STREAM.notice("xgroup-destroy");

    private static final int MAX_CREATE_ARGUMENTS = 8;
    private static final int MAX_SET_ID_ARGUMENTS = 7;

    private final StreamWriter writer;

    GroupCommands(StreamWriter writer) {
        this.writer = writer;
    }

    void declare(CommandGroup commands) {
        commands.addContainer("xgroup", "Manages the consumer groups of streams.");
        commands.add("xgroup|create", -5, "key group <id | $> [MKSTREAM] [ENTRIESREAD count]")
                .write()
                .denyOom()
                .key(2, RW, INSERT)
                .summary("Creates a group that reads the entries after an id.")
                .runs(GroupCommands::create);
        commands.add("xgroup|setid", -5, "key group <id | $> [ENTRIESREAD count]")
                .write()
                .key(2, RW, UPDATE)
                .summary("Sets the id after which a group reads on.")
                .runs(this::setId);
        commands.add("xgroup|destroy", 4, "key group")
                .write()
                .key(2, RW, DELETE)
                .summary("Removes a group, with its consumers and pending entries.")
                .runs(GroupCommands::destroy);
        commands.add("xgroup|createconsumer", 5, "key group consumer")
                .write()
                .denyOom()
                .key(2, RW, INSERT)
                .summary("Adds a consumer to a group.")
                .runs(this::createConsumer);
        commands.add("xgroup|delconsumer", 5, "key group consumer")
                .write()
                .key(2, RW, DELETE)
                .summary("Removes a consumer, and returns how many pending entries went with it.")
                .runs(this::deleteConsumer);
    }

    private static void create(Call call) {
        boolean makesStream = false;
        long entriesRead = ConsumerGroup.UNKNOWN;
        for (Options options = call.options(5); options.hasNext(); ) {
            if (options.accept("MKSTREAM")) {
                makesStream = true;
            } else {
                entriesRead = entriesRead(call, options);
            }
        }
        StreamValue existing = makesStream ? call.write(2, StreamValue.class) : existingStream(call);
        if (call.argCount() > MAX_CREATE_ARGUMENTS) {
            throw ReplyError.subcommandSyntax(call);
        }
        StreamId end = existing == null ? StreamId.MIN : existing.lastId();
        StreamId id = call.arg(4).is("$") ? end : Ids.exact(call.arg(4));
        StreamValue stream = existing != null ? existing : call.database().create(call.arg(2), StreamValue.class);
        if (stream.group(call.arg(3)) != null) {
            throw ReplyError.coded("BUSYGROUP", "Consumer Group name already exists");
        }
        stream.addGroup(call.arg(3)).moveTo(id, entriesRead);
        call.changed(stream, existing == null ? CREATE_WITH_STREAM : CREATE);
        call.reply().ok();
    }

    private void setId(Call call) {
        long entriesRead = ConsumerGroup.UNKNOWN;
        for (Options options = call.options(5); options.hasNext(); ) {
            entriesRead = entriesRead(call, options);
        }
        GroupAccess access = existingGroup(call);
        if (call.argCount() > MAX_SET_ID_ARGUMENTS) {
            throw ReplyError.subcommandSyntax(call);
        }
        access.group().moveTo(call.arg(4).is("$") ? access.stream().lastId() : Ids.bound(call.arg(4), 0), entriesRead);
        call.changed(access.stream(), SET_ID);
        call.reply().ok();
    }

    private static void destroy(Call call) {
        StreamValue stream = existingStream(call);
        ConsumerGroup group = stream.group(call.arg(3));
        if (group != null) {
            stream.removeGroup(group);
            call.changed(stream, DESTROY);
        }
        call.reply().flag(group != null);
    }

    private void createConsumer(Call call) {
        GroupAccess access = existingGroup(call);
        boolean missing = access.group().consumer(call.arg(4)) == null;
        if (missing) {
            access.attend(call.arg(4));
        }
        call.reply().flag(missing);
    }

    private void deleteConsumer(Call call) {
        GroupAccess access = existingGroup(call);
        StreamConsumer consumer = access.group().consumer(call.arg(4));
        call.reply().integer(consumer == null ? 0 : consumer.pendingIds().size());
        if (consumer != null) {
            access.group().removeConsumer(consumer);
            call.changed(access.stream(), DELETE_CONSUMER);
        }
    }

    private static long entriesRead(Call call, Options options) {
        if (!options.accept("ENTRIESREAD", 1)) {
            throw ReplyError.subcommandSyntax(call);
        }
        long count = options.nextInteger();
        if (count < ConsumerGroup.UNKNOWN) {
            throw ReplyError.of("value for ENTRIESREAD must be positive or -1");
        }
        return count;
    }

    private static StreamValue existingStream(Call call) {
        StreamValue stream = call.write(2, StreamValue.class);
        if (stream == null) {
            throw ReplyError.of("The XGROUP subcommand requires the key to exist. Note that for CREATE you may want"
                    + " to use the MKSTREAM option to create an empty stream automatically.");
        }
        return stream;
    }

    private GroupAccess existingGroup(Call call) {
        StreamValue stream = existingStream(call);
        ConsumerGroup group = stream.group(call.arg(3));
        if (group == null) {
            throw StreamErrors.noGroup(call.arg(2), call.arg(3));
        }
        return new GroupAccess(call, call.arg(2), stream, group, writer);
    }
}
