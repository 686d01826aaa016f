package io.aeredis.server.feature.hash;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;

import io.aeredis.ds.MemberValue;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.shared.LiveFields;
import io.aeredis.server.command.shared.RandomMembers;
import io.aeredis.server.command.shared.Scan;
import java.util.Objects;
import java.util.function.Predicate;

/** Commands that read a hash. */
final class ReadCommands {
    private static final String RANDOM = "nondeterministic_output";
    private static final String UNORDERED = "nondeterministic_output_order";

    private ReadCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("hget", 3, "key field")
                .member(2)
                .readOnly()
                .fast()
                .key(1, RO, ACCESS)
                .summary("Returns the value of a field.")
                .runs(call -> call.reply().bulk(namedValue(call)));
        commands.add("hmget", -3, "key field [field ...]")
                .member(2)
                .readOnly()
                .fast()
                .key(1, RO, ACCESS)
                .summary("Returns the values of several fields.")
                .runs(call -> replyValues(call, call.read(1, HashValue.class), new FieldList(2, call.argCount())));
        commands.add("hexists", 3, "key field")
                .member(2)
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Tells whether a hash has a field.")
                .runs(call -> call.reply().flag(namedValue(call) != null));
        commands.add("hstrlen", 3, "key field")
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Returns the length of a field's value.")
                .runs(call -> call.reply()
                        .integer(Objects.requireNonNullElseGet(namedValue(call), Slice::new)
                                .length()));
        commands.add("hlen", 2, "key")
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Returns the number of fields of a hash.")
                .runs(call -> call.reply().integer(MemberValue.sizeOf(call.read(1, HashValue.class))));
        commands.add("hkeys", 2, "key")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips(UNORDERED)
                .summary("Returns all fields of a hash.")
                .runs(call -> replyAll(call, true, false));
        commands.add("hvals", 2, "key")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips(UNORDERED)
                .summary("Returns all values of a hash.")
                .runs(call -> replyAll(call, false, true));
        commands.add("hgetall", 2, "key")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips(UNORDERED)
                .summary("Returns all fields of a hash with their values.")
                .runs(call -> replyAll(call, true, true));
        commands.add("hrandfield", -2, "key [count [WITHVALUES]]")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips(RANDOM)
                .summary("Returns fields chosen at random; with a negative count, they may repeat.")
                .runs(ReadCommands::pick);
        commands.add("hscan", -3, "key cursor [MATCH pattern] [COUNT count] [NOVALUES]")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips(RANDOM)
                .summary("Walks the fields of a hash a few at a time.")
                .runs(ReadCommands::scan);
    }

    /** Replies with the value of each listed field, or null where the hash lacks it. */
    static void replyValues(Call call, HashValue hash, FieldList fields) {
        call.reply().array(fields.words());
        for (int i = fields.first(); i < fields.end(); i++) {
            call.reply().bulk(LiveFields.get(call, hash, call.arg(i)));
        }
    }

    private static Slice namedValue(Call call) {
        return LiveFields.get(call, call.read(1, HashValue.class), call.arg(2));
    }

    private static void replyAll(Call call, boolean fields, boolean values) {
        HashValue hash = LiveFields.readWhole(call);
        Reply reply = call.reply();
        if (fields && values) {
            reply.map(MemberValue.sizeOf(hash));
        } else {
            reply.array(MemberValue.sizeOf(hash));
        }
        if (hash != null) {
            hash.forEach((field, value) -> {
                if (fields) {
                    reply.bulk(field);
                }
                if (values) {
                    reply.bulk(value);
                }
            });
        }
    }

    private static void pick(Call call) {
        if (call.argCount() == 2) {
            HashValue hash = LiveFields.readWhole(call);
            call.reply().bulk(hash == null ? null : hash.randomMember());
            return;
        }
        long count = RandomMembers.readCount(call);
        boolean withValues = RandomMembers.readWith(call, count, "WITHVALUES");
        HashValue hash = LiveFields.readWhole(call);
        RandomMembers.reply(
                call, hash, count, withValues ? field -> call.reply().bulk(hash.get(field)) : null);
    }

    private static void scan(Call call) {
        Scan scan = new Scan(call, 2);
        HashValue hash = call.read(1, HashValue.class);
        if (hash == null) {
            scan.replyEmpty();
            return;
        }
        boolean[] withValues = {true};
        scan.readOptions(3, options -> {
            boolean accepted = options.accept("NOVALUES");
            withValues[0] &= !accepted;
            return accepted;
        });
        Predicate<Slice> hidden = LiveFields.hidden(call, hash);
        scan.run(cursor -> hash.scan(cursor, (field, value) -> {
            if (scan.matches(field) && !hidden.test(field)) {
                scan.add(field);
                if (withValues[0]) {
                    scan.add(value);
                }
            }
        }));
        scan.reply();
    }
}
