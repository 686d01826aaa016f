package io.aeredis.server.feature.list;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;

import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** Commands that find elements by their value. */
final class SearchCommands {
    private static final KeyEvent LINSERT = EventClass.LIST.event("linsert");
    private static final KeyEvent LREM = EventClass.LIST.event("lrem");

    /** One run of LPOS: its options, and how far it has come. */
    private static final class PositionSearch {
        private final Call call;
        private End from = End.LEFT;
        private long toSkip;
        private boolean counted;
        private long wanted = 1;
        private long maxLength = Long.MAX_VALUE;
        private long found;

        PositionSearch(Call call) {
            this.call = call;
            Options options = call.options(3);
            while (options.hasNext()) {
                if (options.accept("rank", 1)) {
                    readRank(options.nextIndex());
                } else if (options.accept("count", 1)) {
                    wanted = readBound(options.nextIndex(), "COUNT can't be negative");
                    counted = true;
                } else if (options.accept("maxlen", 1)) {
                    maxLength = readBound(options.nextIndex(), "MAXLEN can't be negative");
                } else {
                    throw ReplyError.syntax();
                }
            }
        }

        void run() {
            ListValue list = call.read(1, ListValue.class);
            long mark = counted ? call.reply().begin() : 0;
            if (list != null) {
                list.search(call.arg(2), from, Math.min(maxLength, list.size()), this::take);
            }
            if (counted) {
                call.reply().endArray(mark, found);
            } else if (found == 0) {
                call.reply().nil();
            }
        }

        private boolean take(long index) {
            if (toSkip-- <= 0) {
                call.reply().integer(index);
                found++;
            }
            return found < wanted;
        }

        private void readRank(int index) {
            long rank = call.args().integer(index, -Long.MAX_VALUE, Long.MAX_VALUE);
            if (rank == 0) {
                throw ReplyError.of("RANK can't be zero: use 1 to start from the first match, 2 from the second ... "
                        + "or use negative to start from the end of the list");
            }
            from = rank > 0 ? End.LEFT : End.RIGHT;
            toSkip = Math.abs(rank) - 1;
        }

        /** Zero means no bound. */
        private long readBound(int index, String error) {
            long bound = call.args().integer(index, 0, Long.MAX_VALUE, error);
            return bound == 0 ? Long.MAX_VALUE : bound;
        }
    }

    private SearchCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("lpos", -3, "key element [RANK rank] [COUNT num-matches] [MAXLEN len]")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the indexes at which a list holds an element.")
                .runs(call -> new PositionSearch(call).run());
        commands.add("linsert", 5, "key <BEFORE | AFTER> pivot element")
                .write()
                .denyOom()
                .key(1, RW, INSERT)
                .summary("Inserts an element next to the first one that equals the pivot.")
                .runs(call -> call.reply().integer(insert(call)));
        commands.add("lrem", 4, "key count element")
                .write()
                .key(1, RW, DELETE)
                .summary("Removes so many equal elements: from the tail if the count is negative, and all for 0.")
                .runs(SearchCommands::remove);
    }

    private static long insert(Call call) {
        boolean after = call.options(2).nextChoice("after", "before");
        ListValue list = call.write(1, ListValue.class);
        if (list == null) {
            return 0;
        }
        long pivot = list.indexOf(call.arg(3));
        if (pivot == ListValue.NOT_FOUND) {
            return -1;
        }
        list.insert(after ? pivot + 1 : pivot, call.arg(4));
        call.changed(list, LINSERT);
        return list.size();
    }

    private static void remove(Call call) {
        long count = call.args().integer(2);
        long limit = count == 0 || count == Long.MIN_VALUE ? Long.MAX_VALUE : Math.abs(count);
        ListValue list = call.write(1, ListValue.class);
        long removed = list == null ? 0 : list.remove(call.arg(3), count < 0 ? End.RIGHT : End.LEFT, limit);
        if (removed > 0) {
            call.changed(list, LREM, removed);
        }
        call.reply().integer(removed);
    }
}
