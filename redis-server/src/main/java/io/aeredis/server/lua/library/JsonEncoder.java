package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaUserdata;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.value.NumberText;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.HexFormat;

/** Writes one value as JSON. A table whose keys are all positive integers is an array, unless it is empty. */
final class JsonEncoder {
    private static final String ESCAPED = "\"\\/\b\f\n\r\t";
    private static final String ESCAPE_LETTERS = "\"\\/bfnrt";

    private final NativeCall call;
    private final JsonLibrary settings;
    private final Buffer out;

    JsonEncoder(NativeCall call, JsonLibrary settings) {
        this.call = call;
        this.settings = settings;
        this.out = new Buffer(call.lua());
    }

    LuaString encode(LuaValue value) {
        write(value, 1);
        return out.finish();
    }

    /** Returns the byte that a letter stands for after a backslash, or -1. */
    static int unescape(int letter) {
        int known = ESCAPE_LETTERS.indexOf(letter);
        return known < 0 ? -1 : ESCAPED.charAt(known);
    }

    private void write(LuaValue value, int depth) {
        call.lua().step();
        if (value instanceof LuaString text) {
            writeString(text.bytes());
        } else if (value instanceof LuaNumber number) {
            writeNumber(number);
        } else if (value instanceof LuaTable table) {
            writeTable(table, depth);
        } else if (value instanceof LuaBoolean) {
            out.add(value.toString());
        } else if (value == null || value == LuaUserdata.NULL) {
            out.add("null");
        } else {
            throw refusal(value, "type not supported");
        }
    }

    private void writeString(byte[] text) {
        out.add('"');
        int copied = 0;
        for (int at = 0; at < text.length; at++) {
            int c = text[at] & 0xff;
            if (c < ' ' || c == '"' || c == '\\' || c == '/' || c == 0x7f) {
                int known = ESCAPED.indexOf(c);
                out.add(text, copied, at).add('\\');
                out.add(
                        known < 0
                                ? "u" + HexFormat.of().toHexDigits((short) c)
                                : ESCAPE_LETTERS.substring(known, known + 1));
                copied = at + 1;
            }
        }
        out.add(text, copied, text.length).add('"');
    }

    private void writeNumber(LuaNumber number) {
        double value = number.value();
        int precision = settings.precision.value;
        if (Double.isFinite(value)) {
            out.add(precision == NumberText.PRECISION ? NumberText.spell(value) : NumberText.spell(value, precision));
        } else if (settings.encodesInvalidNumbers.isOff()) {
            throw refusal(number, "must not be NaN or Inf");
        } else if (settings.encodesInvalidNumbers.isOn()) {
            out.add(Double.isNaN(value) ? "nan" : number.toString());
        } else {
            out.add("null");
        }
    }

    private void writeTable(LuaTable table, int depth) {
        if (depth > Math.min(settings.encodeDepth.value, JsonLibrary.DEEPEST)) {
            throw call.error("Cannot serialise, excessive nesting (" + depth + ")");
        }
        int length = arrayLength(table);
        if (length > 0) {
            for (long key = 1; key <= length; key++) {
                out.add(key == 1 ? '[' : ',');
                write(table.get((int) key), depth + 1);
            }
            out.add(']');
            return;
        }
        out.add('{');
        int first = table.next(0);
        for (int cursor = first; cursor != 0; cursor = table.next(cursor)) {
            if (cursor != first) {
                out.add(',');
            }
            writeKey(table.key(cursor));
            write(table.value(cursor), depth + 1);
        }
        out.add('}');
    }

    private void writeKey(LuaValue key) {
        if (key instanceof LuaString text) {
            writeString(text.bytes());
        } else if (key instanceof LuaNumber number) {
            out.add('"');
            writeNumber(number);
            out.add('"');
        } else {
            throw refusal(key, "table key must be a number or string");
        }
        out.add(':');
    }

    /** Returns 0 for a table that is written as an object. */
    private int arrayLength(LuaTable table) {
        ArrayShape shape = ArrayShape.of(table);
        long ratio = settings.sparseRatio.value;
        if (shape == null
                || ratio == 0
                || shape.largestKey() <= Math.max(shape.count() * ratio, settings.sparseSafeLength.value)) {
            return shape == null ? 0 : shape.largestKey();
        }
        if (settings.convertsSparse.isOff()) {
            throw refusal(table, "excessively sparse array");
        }
        return 0;
    }

    private LuaError refusal(LuaValue value, String reason) {
        return call.error("Cannot serialise " + value.typeName() + ": " + reason);
    }
}
