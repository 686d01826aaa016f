package io.aeredis.server.feature.zset;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.OW;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.CardinalityLimit;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.function.BiConsumer;

/** The commands for union, intersection and difference. */
final class AlgebraCommands {
    private record Operation(BiConsumer<Algebra, SortedSetValue> compute, boolean takesScoring) {}

    private static final String KEYS = "numkeys key [key ...]";

    private AlgebraCommands() {}

    static void declare(CommandGroup commands) {
        declare(commands, "zunion", "that any of the inputs has", new Operation(Algebra::union, true));
        declare(commands, "zinter", "that all of the inputs have", new Operation(Algebra::intersection, true));
        declare(commands, "zdiff", "of the first input that no other has", new Operation(Algebra::difference, false));
        commands.add("zintercard", -3, KEYS + " [LIMIT limit]")
                .readOnly()
                .keysCounted(1, RO, ACCESS)
                .summary("Counts the members that all of the inputs have.")
                .runs(AlgebraCommands::countIntersection);
    }

    private static void declare(CommandGroup commands, String name, String which, Operation operation) {
        String syntax =
                operation.takesScoring() ? KEYS + " [WEIGHTS weight [weight ...]] [AGGREGATE <SUM | MIN | MAX>]" : KEYS;
        commands.add(name, -3, syntax + " [WITHSCORES]")
                .readOnly()
                .keysCounted(1, RO, ACCESS)
                .summary("Returns, in order of score, the members " + which + ".")
                .runs(call -> run(call, operation, null));
        KeyEvent stored = EventClass.ZSET.event(name + "store");
        commands.add(name + "store", -4, "destination " + syntax)
                .write()
                .denyOom()
                .key(1, OW, UPDATE)
                .keysCounted(2, RO, ACCESS)
                .summary("Stores as a sorted set the members " + which + ".")
                .runs(call -> run(call, operation, stored));
    }

    /** Stores the result and reports the event, or replies with the result if there is no event. */
    private static void run(Call call, Operation operation, KeyEvent stored) {
        int countIndex = stored == null ? 1 : 2;
        Algebra algebra = new Algebra(call, countIndex);
        boolean withScores = false;
        for (Options options = call.options(countIndex + 1 + algebra.keyCount()); options.hasNext(); ) {
            if (stored == null && options.accept("WITHSCORES")) {
                withScores = true;
            } else if (!operation.takesScoring() || !algebra.readScoring(options, call.args())) {
                throw ReplyError.syntax();
            }
        }
        SortedSetValue result = call.keyspace().draft(SortedSetValue.class);
        operation.compute().accept(algebra, result);
        if (stored == null) {
            Replies.members(call.reply(), result.walk(), result.size(), withScores);
        } else {
            result.compact();
            call.reply().integer(result.size());
            call.store(1, result, stored);
        }
    }

    private static void countIntersection(Call call) {
        Algebra algebra = new Algebra(call, 1);
        call.reply().integer(algebra.countIntersection(CardinalityLimit.read(call, 2 + algebra.keyCount())));
    }
}
