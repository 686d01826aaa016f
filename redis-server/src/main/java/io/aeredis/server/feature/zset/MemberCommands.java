package io.aeredis.server.feature.zset;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;

import io.aeredis.ds.MemberValue;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.number.Doubles;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.RandomMembers;
import io.aeredis.server.command.shared.Scan;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** Commands that find or remove members by name, by chance or by scanning. */
final class MemberCommands {
    private static final KeyEvent ZREM = EventClass.ZSET.event("zrem");
    private static final String RANDOM = "nondeterministic_output";

    private MemberCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("zrem", -3, "key member [member ...]")
                .member(2)
                .write()
                .fast()
                .key(1, RW, DELETE)
                .summary("Removes members from a sorted set.")
                .runs(MemberCommands::remove);
        commands.add("zcard", 2, "key")
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Returns the number of members of a sorted set.")
                .runs(call -> call.reply().integer(MemberValue.sizeOf(call.read(1, SortedSetValue.class))));
        lookup(commands.add("zscore", 3, "key member").member(2))
                .summary("Returns the score of a member.")
                .runs(MemberCommands::replyScores);
        lookup(commands.add("zmscore", -3, "key member [member ...]"))
                .summary("Returns the scores of several members.")
                .runs(call -> {
                    call.reply().array(call.argCount() - 2);
                    replyScores(call);
                });
        lookup(commands.add("zrank", -3, "key member [WITHSCORE]").member(2))
                .summary("Returns the position of a member, counted from the lowest score.")
                .runs(call -> rank(call, false));
        lookup(commands.add("zrevrank", -3, "key member [WITHSCORE]").member(2))
                .summary("Returns the position of a member, counted from the highest score.")
                .runs(call -> rank(call, true));
        commands.add("zrandmember", -2, "key [count [WITHSCORES]]")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips(RANDOM)
                .summary("Returns members chosen at random; with a negative count, they may repeat.")
                .runs(MemberCommands::pick);
        commands.add("zscan", -3, "key cursor [MATCH pattern] [COUNT count]")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips(RANDOM)
                .summary("Walks the members of a sorted set and their scores a few at a time.")
                .runs(MemberCommands::scan);
    }

    private static CommandBuilder lookup(CommandBuilder command) {
        return command.readOnly().fast().key(1, RO, ACCESS);
    }

    private static void remove(Call call) {
        SortedSetValue set = call.write(1, SortedSetValue.class);
        long before = MemberValue.sizeOf(set);
        for (int i = 2; set != null && i < call.argCount(); i++) {
            set.remove(call.arg(i));
        }
        long removed = before - MemberValue.sizeOf(set);
        if (removed > 0) {
            call.changed(set, ZREM, removed);
        }
        call.reply().integer(removed);
    }

    private static void replyScores(Call call) {
        SortedSetValue set = call.read(1, SortedSetValue.class);
        for (int i = 2; i < call.argCount(); i++) {
            Replies.score(call.reply(), SortedSetValue.scoreIn(set, call.arg(i)));
        }
    }

    private static void rank(Call call, boolean descending) {
        if (call.argCount() > 4) {
            throw ReplyError.wrongArity(call.command());
        }
        Options options = call.options(3);
        boolean withScore = options.accept("WITHSCORE");
        options.expectEnd();
        SortedSetValue set = call.read(1, SortedSetValue.class);
        long rank = set == null ? SortedSetValue.NO_RANK : set.rank(call.arg(2));
        Reply reply = call.reply();
        if (rank == SortedSetValue.NO_RANK) {
            if (withScore) {
                reply.nilArray();
            } else {
                reply.nil();
            }
            return;
        }
        long position = descending ? set.size() - 1 - rank : rank;
        if (withScore) {
            reply.array(2);
            reply.integer(position);
            reply.decimal(set.score(call.arg(2)));
        } else {
            reply.integer(position);
        }
    }

    private static void pick(Call call) {
        if (call.argCount() == 2) {
            SortedSetValue set = call.read(1, SortedSetValue.class);
            call.reply().bulk(set == null ? null : set.randomMember());
            return;
        }
        long count = RandomMembers.readCount(call);
        boolean withScores = RandomMembers.readWith(call, count, "WITHSCORES");
        SortedSetValue set = call.read(1, SortedSetValue.class);
        RandomMembers.reply(
                call, set, count, withScores ? member -> call.reply().decimal(set.score(member)) : null);
    }

    private static void scan(Call call) {
        Scan scan = new Scan(call, 2);
        SortedSetValue set = call.read(1, SortedSetValue.class);
        if (set == null) {
            scan.replyEmpty();
            return;
        }
        scan.readOptions(3, options -> false);
        Sds spelling = new Sds();
        scan.run(cursor -> set.scan(cursor, (member, score) -> {
            if (scan.matches(member)) {
                scan.add(member);
                scan.add(Doubles.append(spelling.clear(), score).view());
            }
        }));
        scan.reply();
    }
}
