package io.aeredis.server.feature.script;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;

/**
 * Writes a script's result as a reply. A table with one of the fields named here is that type; any other is an array.
 */
final class LuaReplies {
    static final LuaString STATUS = LuaString.of("ok");
    static final LuaString DOUBLE = LuaString.of("double");
    static final LuaString BIG_NUMBER = LuaString.of("big_number");
    static final LuaString MAP = LuaString.of("map");
    static final LuaString SET = LuaString.of("set");
    static final LuaString VERBATIM = LuaString.of("verbatim_string");
    static final LuaString FORMAT = LuaString.of("format");
    static final LuaString STRING = LuaString.of("string");

    private static final int MAX_DEPTH = 1000;

    private final Dispatcher dispatcher;
    private Client client;
    private boolean hasBooleans;

    LuaReplies(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    /** Booleans are a type of their own only for a script that has switched to RESP3. */
    void send(Client caller, LuaValue result, boolean scriptSpeaksResp3) {
        if (result instanceof LuaTable table && ScriptErrors.isError(table)) {
            throw ScriptErrors.reply(table, "");
        }
        client = caller;
        hasBooleans = scriptSpeaksResp3;
        write(result, 0);
        client = null;
    }

    private void write(LuaValue value, int depth) {
        Reply reply = client.reply();
        if (value instanceof LuaString text) {
            reply.bulk(text.bytes());
        } else if (value instanceof LuaNumber number) {
            reply.integer(LuaNumber.truncate(number.value()));
        } else if (value instanceof LuaTable table) {
            writeTable(table, depth + 1);
        } else if (value == LuaBoolean.TRUE && !hasBooleans) {
            reply.integer(1);
        } else if (value instanceof LuaBoolean && hasBooleans) {
            reply.bool(LuaValue.isTrue(value));
        } else {
            reply.nil();
        }
    }

    private void writeTable(LuaTable table, int depth) {
        Reply reply = client.reply();
        if (depth > MAX_DEPTH) {
            dispatcher.sendError(client, ReplyError.of("reached lua stack limit"));
        } else if (ScriptErrors.isError(table)) {
            dispatcher.sendError(client, ScriptErrors.reply(table, ""));
        } else if (table.get(STATUS) instanceof LuaString text) {
            reply.status(Arguments.printable(text.view()));
        } else if (table.get(DOUBLE) instanceof LuaNumber number) {
            reply.decimal(number.value());
        } else if (table.get(BIG_NUMBER) instanceof LuaString digits) {
            reply.bigNumber(digits.toString().replaceAll("[\r\n]", " "));
        } else if (table.get(VERBATIM) instanceof LuaTable parts
                && parts.get(FORMAT) instanceof LuaString format
                && parts.get(STRING) instanceof LuaString text) {
            reply.verbatim((format + "   ").substring(0, 3), text.toString());
        } else if (table.get(MAP) instanceof LuaTable map) {
            reply.map(map.count());
            writePairs(map, true, depth);
        } else if (table.get(SET) instanceof LuaTable set) {
            reply.set(set.count());
            writePairs(set, false, depth);
        } else {
            writeArray(table, depth);
        }
    }

    /** Tables that hold each other twice make a reply without end, which only the client's output limit stops. */
    private void writeArray(LuaTable table, int depth) {
        int count = 0;
        while (table.get(count + 1) != null) {
            count++;
        }
        client.reply().array(count);
        for (int key = 1; key <= count && !client.reply().isOverflowed(); key++) {
            write(table.get(key), depth);
        }
    }

    private void writePairs(LuaTable table, boolean withValues, int depth) {
        for (int cursor = table.next(0); cursor != 0 && !client.reply().isOverflowed(); cursor = table.next(cursor)) {
            write(table.key(cursor), depth);
            if (withValues) {
                write(table.value(cursor), depth);
            }
        }
    }
}
