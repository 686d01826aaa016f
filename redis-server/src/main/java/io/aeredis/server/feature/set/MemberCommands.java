package io.aeredis.server.feature.set;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;

import io.aeredis.ds.MemberValue;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.set.SetValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Effects;
import io.aeredis.server.command.shared.RandomMembers;
import io.aeredis.server.command.shared.Scan;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.LazyFree;

/** Commands on the members of one set. */
final class MemberCommands {
    /** A huge SPOP propagates in parts, so that no one command grows without bound. */
    private static final int MEMBERS_PER_REMOVAL = 1024;

    private static final KeyEvent SADD = EventClass.SET.event("sadd");
    private static final KeyEvent SREM = EventClass.SET.event("srem");
    private static final KeyEvent SPOP = EventClass.SET.event("spop");
    private static final String RANDOM = "nondeterministic_output";

    private MemberCommands() {}

    static void declare(CommandGroup commands) {
        declareWrites(commands);
        declareReads(commands);
    }

    private static void declareWrites(CommandGroup commands) {
        commands.add("sadd", -3, "key member [member ...]")
                .member(2)
                .write()
                .denyOom()
                .fast()
                .key(1, RW, INSERT)
                .summary("Adds members to a set.")
                .runs(MemberCommands::add);
        commands.add("srem", -3, "key member [member ...]")
                .member(2)
                .write()
                .fast()
                .key(1, RW, DELETE)
                .summary("Removes members from a set.")
                .runs(MemberCommands::remove);
        commands.add("smove", 4, "source destination member")
                .write()
                .fast()
                .key(1, RW, ACCESS, DELETE)
                .key(2, RW, INSERT)
                .summary("Moves a member from one set to another.")
                .runs(call -> call.reply().flag(move(call)));
        commands.add("spop", -2, "key [count]")
                .write()
                .fast()
                .key(1, RW, ACCESS, DELETE)
                .tips(RANDOM)
                .summary("Removes and returns members chosen at random.")
                .runs(MemberCommands::pop);
    }

    private static void declareReads(CommandGroup commands) {
        commands.add("scard", 2, "key")
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Returns the number of members of a set.")
                .runs(call -> call.reply().integer(MemberValue.sizeOf(call.read(1, SetValue.class))));
        commands.add("sismember", 3, "key member")
                .member(2)
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Tells whether a set has a member.")
                .runs(call -> replyMembership(call, call.read(1, SetValue.class)));
        commands.add("smismember", -3, "key member [member ...]")
                .readOnly()
                .fast()
                .key(1, RO, ACCESS)
                .summary("Tells for each of several members whether a set has it.")
                .runs(call -> {
                    call.reply().array(call.argCount() - 2);
                    replyMembership(call, call.read(1, SetValue.class));
                });
        commands.add("smembers", 2, "key")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output_order")
                .summary("Returns all members of a set.")
                .runs(call -> replyMembers(call, call.read(1, SetValue.class)));
        commands.add("srandmember", -2, "key [count]")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips(RANDOM)
                .summary("Returns members chosen at random; with a negative count, they may repeat.")
                .runs(MemberCommands::pick);
        commands.add("sscan", -3, "key cursor [MATCH pattern] [COUNT count]")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips(RANDOM)
                .summary("Walks the members of a set a few at a time.")
                .runs(MemberCommands::scan);
    }

    static void replyMembers(Call call, SetValue set) {
        call.reply().set(MemberValue.sizeOf(set));
        if (set != null) {
            set.forEachMember(call.reply()::bulk);
        }
    }

    private static void replyMembership(Call call, SetValue set) {
        for (int i = 2; i < call.argCount(); i++) {
            call.reply().flag(set != null && set.contains(call.arg(i)));
        }
    }

    private static void add(Call call) {
        SetValue set = call.writeOrCreate(1, SetValue.class);
        set.expect(call.argCount() - 2, call.arg(2));
        int added = 0;
        for (int i = 2; i < call.argCount(); i++) {
            added += set.add(call.arg(i)) ? 1 : 0;
        }
        if (added > 0) {
            call.changed(set, SADD, added);
        }
        call.reply().integer(added);
    }

    private static void remove(Call call) {
        SetValue set = call.write(1, SetValue.class);
        int removed = 0;
        for (int i = 2; set != null && i < call.argCount(); i++) {
            removed += set.remove(call.arg(i)) ? 1 : 0;
        }
        if (removed > 0) {
            call.changed(set, SREM, removed);
        }
        call.reply().integer(removed);
    }

    private static boolean move(Call call) {
        SetValue source = call.write(1, SetValue.class);
        if (source == null) {
            return false;
        }
        SetValue target = call.write(2, SetValue.class);
        Slice member = call.arg(3);
        if (source.equals(target)) {
            return source.contains(member);
        }
        if (!source.remove(member)) {
            return false;
        }
        call.changed(source, SREM);
        target = target != null ? target : call.database().create(call.arg(2), SetValue.class);
        if (target.add(member)) {
            call.changed(target, SADD);
        }
        return true;
    }

    private static void pop(Call call) {
        call.options(3).expectEnd();
        boolean counted = call.argCount() == 3;
        long count = counted ? call.args().nonNegative(2) : 1;
        SetValue set = call.write(1, SetValue.class);
        long popped = Math.min(count, MemberValue.sizeOf(set));
        if (counted) {
            call.reply().set(popped);
        } else if (set == null) {
            call.reply().nil();
        }
        if (popped == 0) {
            return;
        }
        if (counted && popped == set.size()) {
            set.forEachMember(call.reply()::bulk);
            call.changed(set, SPOP, popped - 1);
            call.delete(set.entry());
            call.propagate(call.keyspace().removalCommand(LazyFree.SERVER_DEL)).add(call.arg(1));
            return;
        }
        Effects removal = null;
        for (long i = 0; i < popped; i++) {
            if (i % MEMBERS_PER_REMOVAL == 0) {
                removal = call.propagate("SREM").add(call.arg(1));
            }
            Slice member = set.randomMember().copy();
            call.reply().bulk(member);
            removal.add(member);
            set.remove(member);
        }
        call.changed(set, SPOP, popped);
    }

    private static void pick(Call call) {
        call.options(3).expectEnd();
        if (call.argCount() == 3) {
            long count = RandomMembers.readCount(call);
            RandomMembers.reply(call, call.read(1, SetValue.class), count, null);
        } else {
            SetValue set = call.read(1, SetValue.class);
            call.reply().bulk(set == null ? null : set.randomMember());
        }
    }

    private static void scan(Call call) {
        Scan scan = new Scan(call, 2);
        SetValue set = call.read(1, SetValue.class);
        if (set == null) {
            scan.replyEmpty();
            return;
        }
        scan.readOptions(3, options -> false);
        scan.run(cursor -> set.scan(cursor, member -> {
            if (scan.matches(member)) {
                scan.add(member);
            }
        }));
        scan.reply();
    }
}
