package io.aeredis.server.feature.list;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** Commands that name elements by their index, which counts from the tail if negative. */
final class IndexCommands {
    private static final KeyEvent LSET = EventClass.LIST.event("lset");
    private static final KeyEvent LTRIM = EventClass.LIST.event("ltrim");

    /** The part of a list that lies between two indexes, both included. */
    private record Span(long first, long count) {
        static Span within(long size, long start, long stop) {
            long first = Math.min(Math.max(fromHead(start, size), 0), size);
            long last = Math.min(fromHead(stop, size), size - 1);
            return new Span(first, last < first ? 0 : last - first + 1);
        }
    }

    private IndexCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("llen", 2, "key")
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Returns the length of a list.")
                .runs(call -> call.reply().integer(ListValue.sizeOf(call.read(1, ListValue.class))));
        commands.add("lindex", 3, "key index")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the element at an index; a negative one counts from the tail.")
                .runs(IndexCommands::get);
        commands.add("lset", 4, "key index element")
                .write()
                .denyOom()
                .key(1, RW, UPDATE)
                .summary("Replaces the element at an index.")
                .runs(IndexCommands::set);
        commands.add("lrange", 4, "key start stop")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the elements between two indexes, both included.")
                .runs(IndexCommands::range);
        commands.add("ltrim", 4, "key start stop")
                .write()
                .key(1, RW, DELETE)
                .summary("Keeps only the elements between two indexes, both included.")
                .runs(IndexCommands::trim);
    }

    private static void get(Call call) {
        ListValue list = call.read(1, ListValue.class);
        long index = list == null ? ListValue.NOT_FOUND : readIndex(call, list);
        call.reply().bulk(index == ListValue.NOT_FOUND ? null : list.get(index));
    }

    private static void set(Call call) {
        ListValue list = call.write(1, ListValue.class);
        if (list == null) {
            throw ReplyError.noSuchKey();
        }
        long index = readIndex(call, list);
        if (index == ListValue.NOT_FOUND) {
            throw ReplyError.of("index out of range");
        }
        list.set(index, call.arg(3));
        call.changed(list, LSET);
        call.reply().ok();
    }

    private static void range(Call call) {
        long start = call.args().integer(2);
        long stop = call.args().integer(3);
        ListValue list = call.read(1, ListValue.class);
        Span span = Span.within(ListValue.sizeOf(list), start, stop);
        call.reply().array(span.count());
        if (list != null) {
            list.forEach(End.LEFT, span.first(), span.count(), call.reply()::bulk);
        }
    }

    private static void trim(Call call) {
        long start = call.args().integer(2);
        long stop = call.args().integer(3);
        ListValue list = call.write(1, ListValue.class);
        call.reply().ok();
        if (list == null) {
            return;
        }
        Span kept = Span.within(list.size(), start, stop);
        long removed = list.size() - kept.count();
        if (removed == 0) {
            // As in Redis, this is an event, though there is nothing to propagate.
            call.database().report(call.arg(1), LTRIM);
            return;
        }
        list.drop(End.LEFT, kept.first());
        list.drop(End.RIGHT, removed - kept.first());
        call.changed(list, LTRIM, removed);
    }

    /** Returns {@link ListValue#NOT_FOUND} for an index outside the list. */
    private static long readIndex(Call call, ListValue list) {
        long index = fromHead(call.args().integer(2), list.size());
        return index >= 0 && index < list.size() ? index : ListValue.NOT_FOUND;
    }

    private static long fromHead(long index, long size) {
        return index < 0 ? index + size : index;
    }
}
