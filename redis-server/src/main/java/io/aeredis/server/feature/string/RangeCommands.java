package io.aeredis.server.feature.string;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** Commands on parts of a string. */
final class RangeCommands {
    private static final KeyEvent APPEND = EventClass.STRING.event("append");
    private static final KeyEvent SETRANGE = EventClass.STRING.event("setrange");

    private final Clients clients;

    RangeCommands(Clients clients) {
        this.clients = clients;
    }

    void declare(CommandGroup commands) {
        commands.add("strlen", 2, "key")
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Returns the length of a string.")
                .runs(call -> call.reply().integer(lengthOf(call.read(1, StringValue.class))));
        commands.add("getrange", 4, "key start end")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns a part of a string; negative positions count from its end.")
                .runs(RangeCommands::getRange);
        commands.add("substr", 4, "key start end")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("An older name of GETRANGE.")
                .runs(RangeCommands::getRange);
        commands.add("setrange", 4, "key offset value")
                .write()
                .denyOom()
                .key(1, RW, UPDATE)
                .summary("Overwrites a part of a string, padding it with zeros as needed.")
                .runs(this::setRange);
        commands.add("append", 3, "key value")
                .write()
                .denyOom()
                .fast()
                .key(1, RW, INSERT)
                .summary("Adds to the end of a string.")
                .runs(this::append);
    }

    private static void getRange(Call call) {
        long start = call.args().integer(2);
        long end = call.args().integer(3);
        StringValue string = call.read(1, StringValue.class);
        int length = lengthOf(string);
        long first = start < 0 ? Math.max(length + start, 0) : start;
        long last = Math.min(end < 0 ? Math.max(length + end, 0) : end, length - 1L);
        if (first > last || (end < start && start < 0)) {
            call.reply().bulk("");
        } else {
            call.reply().bulk(string.bytes().sub((int) first, (int) last + 1));
        }
    }

    private void setRange(Call call) {
        long offset = call.args().integer(2);
        if (offset < 0) {
            throw ReplyError.of("offset is out of range");
        }
        StringValue string = call.write(1, StringValue.class);
        if (!call.arg(3).isEmpty()) {
            int end = checkedEnd(offset, call.arg(3));
            string = string != null ? string : call.database().create(call.arg(1), StringValue.class);
            overwriteUpTo(end, string, call.arg(3));
            call.changed(string, SETRANGE);
        }
        call.reply().integer(lengthOf(string));
    }

    private void append(Call call) {
        StringValue string = call.write(1, StringValue.class);
        if (string == null) {
            string = call.database().putString(call.arg(1), call.arg(2), Entry.NO_EXPIRY);
        } else {
            overwriteUpTo(checkedEnd(string.length(), call.arg(2)), string, call.arg(2));
        }
        call.changed(string, APPEND);
        call.reply().integer(string.length());
    }

    private int checkedEnd(long offset, Slice part) {
        if (offset > clients.maxBulkLength() - part.length()) {
            throw ReplyError.of("string exceeds maximum allowed size (proto-max-bulk-len)");
        }
        return (int) offset + part.length();
    }

    private static void overwriteUpTo(int end, StringValue string, Slice part) {
        ByteRegion content = string.edit(end);
        part.copyTo(content.array(), content.offset() + end - part.length());
    }

    private static int lengthOf(StringValue string) {
        return string == null ? 0 : string.length();
    }
}
