package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;

/** Errors as scripts see them: tables with the text, code first, under {@code err}. */
final class ScriptErrors {
    private static final LuaString TEXT = LuaString.of("err");

    /** Marks an error that INFO has counted already, where it arose. */
    private static final LuaString COUNTED = LuaString.of("ignore_error_stats_update");

    private ScriptErrors() {}

    /** Returns the table of a text whose first word is its code. A single word gets the general code. */
    static LuaTable table(String text) {
        String line = text.replaceFirst("[\r\n]+$", "");
        return LuaTable.of(TEXT, LuaString.of(line.contains(" ") ? line : "ERR " + line));
    }

    static LuaTable counted(String text) {
        LuaTable table = table(text);
        table.put(COUNTED, LuaBoolean.TRUE);
        return table;
    }

    static LuaError raise(String message) {
        return LuaError.of(table("ERR " + message));
    }

    /** Gives {@code pcall} the text of an error table, which is what scripts older than Redis 7 expect. */
    static LuaValue unwrapped(LuaValue error) {
        return error instanceof LuaTable table && LuaValue.asString(table.get(TEXT)) != null ? table.get(TEXT) : error;
    }

    static boolean isError(LuaTable table) {
        return table.get(TEXT) instanceof LuaString;
    }

    /** Returns the reply for any value that was raised, with some words after its text. */
    static ReplyError reply(LuaValue error, String suffix) {
        if (!(error instanceof LuaTable table)) {
            return ReplyError.of(beforeZero(error == null ? "nil" : error.toString()) + suffix);
        }
        LuaString text = LuaValue.asString(table.get(TEXT));
        return ReplyError.verbatim(
                (text == null ? "ERR unknown error" : beforeZero(text.toString())) + suffix,
                table.get(COUNTED) == LuaBoolean.TRUE);
    }

    private static String beforeZero(String text) {
        return Arguments.printable(Slice.of(text));
    }
}
