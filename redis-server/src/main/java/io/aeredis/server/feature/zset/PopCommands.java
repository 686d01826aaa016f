package io.aeredis.server.feature.zset;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RW;

import io.aeredis.ds.MemberValue;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Wait;
import io.aeredis.server.command.shared.MultiPop;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.Locale;

/** Commands that take members from either end. Whatever its form, a pop propagates as ZPOPMIN or ZPOPMAX. */
final class PopCommands {
    private enum End {
        MIN("lowest"),
        MAX("highest");

        final String adjective;
        final String command = "ZPOP" + name();
        final String lowerCaseCommand = command.toLowerCase(Locale.ROOT);

        End(String adjective) {
            this.adjective = adjective;
        }
    }

    private static final KeyEvent ZPOPMIN = EventClass.ZSET.event("zpopmin");
    private static final KeyEvent ZPOPMAX = EventClass.ZSET.event("zpopmax");
    private static final String MULTI_SYNTAX = "numkeys key [key ...] <MIN | MAX> [COUNT count]";

    private PopCommands() {}

    static void declare(CommandGroup commands) {
        for (End end : End.values()) {
            commands.add(end.lowerCaseCommand, -2, "key [count]")
                    .write()
                    .fast()
                    .key(1, RW, ACCESS, DELETE)
                    .summary("Removes and returns the members with the " + end.adjective + " scores.")
                    .runs(call -> pop(call, end));
            commands.add("b" + end.lowerCaseCommand, -3, "key [key ...] timeout")
                    .write()
                    .fast()
                    .blocking()
                    .keys(1, -2, 1, RW, ACCESS, DELETE)
                    .summary("Pops the " + end.adjective + " member of the first sorted set that has one, or waits.")
                    .runs(call -> popOrWait(call, end));
        }
        commands.add("zmpop", -4, MULTI_SYNTAX)
                .write()
                .keysCounted(1, RW, ACCESS, DELETE)
                .summary("Pops members from one end of the first sorted set that has any.")
                .runs(call -> popMany(call, false));
        commands.add("bzmpop", -5, "timeout " + MULTI_SYNTAX)
                .write()
                .blocking()
                .keysCounted(2, RW, ACCESS, DELETE)
                .summary("Pops members from one end of the first sorted set that has any, or waits.")
                .runs(call -> popMany(call, true));
    }

    private static void pop(Call call, End end) {
        call.options(3).expectEnd();
        boolean counted = call.argCount() == 3;
        long wanted = counted ? call.args().nonNegative(2) : 1;
        SortedSetValue set = call.write(1, SortedSetValue.class);
        long count = Math.min(wanted, MemberValue.sizeOf(set));
        boolean paired = counted && call.reply().isResp3();
        call.reply().array(paired ? count : 2 * count);
        if (count > 0) {
            take(call, set, end, count, paired);
        }
    }

    private static void popOrWait(Call call, End end) {
        int keysEnd = call.argCount() - 1;
        long timeoutMillis = Wait.readSeconds(call, keysEnd);
        SortedSetValue set = firstExisting(call, 1, keysEnd);
        if (set == null) {
            call.awaitKeys(1, keysEnd, SortedSetValue.class, timeoutMillis);
            return;
        }
        call.reply().array(3);
        call.reply().bulk(set.entry().key());
        call.propagate(end.command).add(set.entry().key());
        take(call, set, end, 1, false);
    }

    private static void popMany(Call call, boolean blocking) {
        MultiPop request = MultiPop.read(call, blocking ? 2 : 1, "MIN", "MAX");
        End end = request.fromFirstEnd() ? End.MIN : End.MAX;
        long timeoutMillis = blocking ? Wait.readSeconds(call, 1) : 0;
        SortedSetValue set = firstExisting(call, request.firstKey(), request.keysEnd());
        if (set != null) {
            long count = Math.min(request.count(), set.size());
            call.reply().array(2);
            call.reply().bulk(set.entry().key());
            call.reply().array(count);
            call.propagate(end.command).add(set.entry().key()).add(count);
            take(call, set, end, count, true);
        } else if (blocking) {
            call.awaitKeys(request.firstKey(), request.keysEnd(), SortedSetValue.class, timeoutMillis);
        } else {
            call.reply().nilArray();
        }
    }

    private static SortedSetValue firstExisting(Call call, int firstKey, int keysEnd) {
        SortedSetValue set = null;
        for (int i = firstKey; set == null && i < keysEnd; i++) {
            set = call.write(i, SortedSetValue.class);
        }
        return set;
    }

    private static void take(Call call, SortedSetValue set, End end, long count, boolean paired) {
        long from = end == End.MIN ? 0 : set.size() - count;
        Replies.scored(call.reply(), set.walk(from, from + count, end == End.MAX), paired);
        set.removeRange(from, from + count);
        call.changed(set, end == End.MIN ? ZPOPMIN : ZPOPMAX, count);
    }
}
