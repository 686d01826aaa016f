package io.aeredis.server.feature.list;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RW;

import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Wait;
import io.aeredis.server.command.shared.MultiPop;

/** Commands that take elements from an end. */
final class PopCommands {
    private static final String MULTI_POP_SYNTAX = "numkeys key [key ...] <LEFT | RIGHT> [COUNT count]";

    private PopCommands() {}

    static void declare(CommandGroup commands) {
        for (End end : End.values()) {
            commands.add(Ends.initial(end) + "pop", -2, "key [count]")
                    .write()
                    .fast()
                    .key(1, RW, ACCESS, DELETE)
                    .summary("Removes and returns elements at the " + Ends.noun(end) + " of a list.")
                    .runs(call -> pop(call, end));
            commands.add("b" + Ends.initial(end) + "pop", -3, "key [key ...] timeout")
                    .write()
                    .blocking()
                    .keys(1, -2, 1, RW, ACCESS, DELETE)
                    .summary("Pops the " + Ends.noun(end) + " of the first list that exists, or waits for one.")
                    .runs(call -> popOrWait(call, end));
        }
        commands.add("lmpop", -4, MULTI_POP_SYNTAX)
                .write()
                .keysCounted(1, RW, ACCESS, DELETE)
                .summary("Pops elements from the first list that exists.")
                .runs(call -> {
                    if (!tryMultiPop(call, MultiPop.read(call, 1, "LEFT", "RIGHT"))) {
                        call.reply().nilArray();
                    }
                });
        commands.add("blmpop", -5, "timeout " + MULTI_POP_SYNTAX)
                .write()
                .blocking()
                .keysCounted(2, RW, ACCESS, DELETE)
                .summary("Pops elements from the first list that exists, or waits for one.")
                .runs(PopCommands::multiPopOrWait);
    }

    private static void pop(Call call, End end) {
        if (call.argCount() > 3) {
            throw ReplyError.wrongArity(call.command());
        }
        boolean counted = call.argCount() == 3;
        long count = counted ? call.args().nonNegative(2) : 1;
        ListValue list = call.write(1, ListValue.class);
        if (list == null && counted) {
            call.reply().nilArray();
        } else if (list == null) {
            call.reply().nil();
        } else if (counted) {
            popMany(call, list, end, Math.min(count, list.size()));
        } else {
            popOne(call, list, end);
        }
    }

    private static void popOrWait(Call call, End end) {
        int keysEnd = call.argCount() - 1;
        long timeoutMillis = Wait.readSeconds(call, keysEnd);
        ListValue list = startReplyWithFirstList(call, 1, keysEnd);
        if (list == null) {
            call.awaitKeys(1, keysEnd, ListValue.class, timeoutMillis);
        } else {
            call.propagate(Ends.popCommand(end)).add(list.entry().key());
            popOne(call, list, end);
        }
    }

    private static void multiPopOrWait(Call call) {
        MultiPop request = MultiPop.read(call, 2, "LEFT", "RIGHT");
        long timeoutMillis = Wait.readSeconds(call, 1);
        if (!tryMultiPop(call, request)) {
            call.awaitKeys(request.firstKey(), request.keysEnd(), ListValue.class, timeoutMillis);
        }
    }

    private static boolean tryMultiPop(Call call, MultiPop request) {
        ListValue list = startReplyWithFirstList(call, request.firstKey(), request.keysEnd());
        if (list != null) {
            End end = request.fromFirstEnd() ? End.LEFT : End.RIGHT;
            long count = Math.min(request.count(), list.size());
            call.propagate(Ends.popCommand(end)).add(list.entry().key()).add(count);
            popMany(call, list, end, count);
        }
        return list != null;
    }

    /**
     * Opens the first of the keys that exists, and replies with a pair that starts with its name. Null if none does.
     */
    private static ListValue startReplyWithFirstList(Call call, int firstKey, int keysEnd) {
        for (int i = firstKey; i < keysEnd; i++) {
            ListValue list = call.write(i, ListValue.class);
            if (list != null) {
                call.reply().array(2);
                call.reply().bulk(call.arg(i));
                return list;
            }
        }
        return null;
    }

    private static void popOne(Call call, ListValue list, End end) {
        call.reply().bulk(list.peek(end));
        list.drop(end, 1);
        call.changed(list, Ends.popEvent(end));
    }

    private static void popMany(Call call, ListValue list, End end, long count) {
        call.reply().array(count);
        if (count > 0) {
            list.forEach(end, 0, count, call.reply()::bulk);
            list.drop(end, count);
            call.changed(list, Ends.popEvent(end), count);
        }
    }
}
