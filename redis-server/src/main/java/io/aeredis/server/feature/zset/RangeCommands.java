package io.aeredis.server.feature.zset;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.OW;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.feature.zset.Range.Kind;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** Commands that read, store, count or remove a range of members. */
final class RangeCommands {
    private static final KeyEvent ZRANGESTORE = EventClass.ZSET.event("zrangestore");
    private static final String LIMIT = " [LIMIT offset count]";
    private static final String WITH_SCORES = " [WITHSCORES]";

    private RangeCommands() {}

    static void declare(CommandGroup commands) {
        String unified = " start stop [BYSCORE|BYLEX] [REV]" + LIMIT;
        commands.add("zrange", -4, "key" + unified + WITH_SCORES)
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the members in a range of positions, scores or names.")
                .runs(call -> RangeQuery.unified(call, 1, true).reply());
        commands.add("zrangestore", -5, "destination source" + unified)
                .write()
                .denyOom()
                .key(1, OW, UPDATE)
                .key(2, RO, ACCESS)
                .summary("Stores the members in a range of positions, scores or names.")
                .runs(call -> {
                    SortedSetValue result = RangeQuery.unified(call, 2, false).collect();
                    call.reply().integer(result.size());
                    call.store(1, result, ZRANGESTORE);
                });
        declareRead(commands.add("zrevrange", -4, "key start stop" + WITH_SCORES), Kind.RANK, true);
        declareRead(commands.add("zrangebyscore", -4, "key min max" + WITH_SCORES + LIMIT), Kind.SCORE, false);
        declareRead(commands.add("zrevrangebyscore", -4, "key max min" + WITH_SCORES + LIMIT), Kind.SCORE, true);
        declareRead(commands.add("zrangebylex", -4, "key min max" + LIMIT), Kind.LEX, false);
        declareRead(commands.add("zrevrangebylex", -4, "key max min" + LIMIT), Kind.LEX, true);
        declareCount(commands, "zcount", Kind.SCORE);
        declareCount(commands, "zlexcount", Kind.LEX);
        declareRemoval(commands, "zremrangebyrank", "key start stop", Kind.RANK);
        declareRemoval(commands, "zremrangebyscore", "key min max", Kind.SCORE);
        declareRemoval(commands, "zremrangebylex", "key min max", Kind.LEX);
    }

    private static void declareRead(CommandBuilder command, Kind kind, boolean descending) {
        command.readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns " + membersIn(kind) + (descending ? ", highest first." : ", lowest first."))
                .runs(call -> RangeQuery.fixed(call, kind, descending).reply());
    }

    private static void declareCount(CommandGroup commands, String name, Kind kind) {
        commands.add(name, 4, "key min max")
                .readOnly()
                .fast()
                .key(1, RO, ACCESS)
                .summary("Counts " + membersIn(kind) + ".")
                .runs(call -> {
                    Range range = kind.read(call.args(), 2, false);
                    SortedSetValue set = call.read(1, SortedSetValue.class);
                    call.reply().integer(set == null ? 0 : range.in(set).count());
                });
    }

    private static void declareRemoval(CommandGroup commands, String name, String syntax, Kind kind) {
        KeyEvent event = EventClass.ZSET.event(name);
        commands.add(name, 4, syntax)
                .write()
                .key(1, RW, DELETE)
                .summary("Removes " + membersIn(kind) + ".")
                .runs(call -> remove(call, kind, event));
    }

    private static void remove(Call call, Kind kind, KeyEvent event) {
        Range range = kind.read(call.args(), 2, false);
        SortedSetValue set = call.write(1, SortedSetValue.class);
        Ranks ranks = set == null ? Ranks.NONE : range.in(set);
        if (ranks.count() > 0) {
            set.removeRange(ranks.from(), ranks.to());
            call.changed(set, event, ranks.count());
        }
        call.reply().integer(ranks.count());
    }

    private static String membersIn(Kind kind) {
        return switch (kind) {
            case RANK -> "the members in a range of positions";
            case SCORE -> "the members in a range of scores";
            case LEX -> "the members, all of one score, in a range of names";
        };
    }
}
