package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.lua.vm.NativeCall;

/** Writes MessagePack values, each in its shortest form. */
final class MessagePackEncoder {
    /** A table nested deeper is written as nil, which also ends cycles. */
    private static final int MAX_NESTING = 16;

    private final Lua lua;
    private final Buffer out;

    private MessagePackEncoder(Lua lua) {
        this.lua = lua;
        this.out = new Buffer(lua);
    }

    static void pack(NativeCall call) {
        call.check(call.count() > 0, 0, "MessagePack pack needs input.");
        MessagePackEncoder encoder = new MessagePackEncoder(call.lua());
        call.from(1).forEach(value -> encoder.write(value, 0));
        call.returns(encoder.out.finish());
    }

    private void write(LuaValue value, int level) {
        lua.step();
        if (value instanceof LuaString text) {
            writeString(text);
        } else if (value instanceof LuaNumber number) {
            writeNumber(number.value());
        } else if (value instanceof LuaTable table && level < MAX_NESTING) {
            writeTable(table, level + 1);
        } else if (value instanceof LuaBoolean) {
            out.add(LuaValue.isTrue(value) ? 0xc3 : 0xc2);
        } else {
            out.add(0xc0);
        }
    }

    private void writeString(LuaString text) {
        if (text.length() < 32) {
            out.add(0xa0 | text.length());
        } else {
            writeSized(0xd9, text.length(), 1);
        }
        out.add(text);
    }

    private void writeNumber(double value) {
        long whole = (long) value;
        if ((double) whole != value || value >= 0x1p63) {
            boolean single = (double) (float) value == value;
            out.add(single ? 0xca : 0xcb);
            out.addInteger(
                    single ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value),
                    single ? Float.BYTES : Double.BYTES,
                    true);
        } else if (whole >= -32 && whole < 128) {
            out.add((int) whole);
        } else {
            writeSized(whole < 0 ? 0xd0 : 0xcc, whole, 1);
        }
    }

    /** Writes a number in the fewest bytes. The codes of a family are consecutive, and each doubles the size. */
    private void writeSized(int firstCode, long value, int firstSize) {
        int bits = value < 0
                ? Long.SIZE + 1 - Long.numberOfLeadingZeros(~value)
                : Long.SIZE - Long.numberOfLeadingZeros(value);
        int code = firstCode;
        int size = firstSize;
        for (; size * Byte.SIZE < bits; size *= 2) {
            code++;
        }
        out.add(code).addInteger(value, size, true);
    }

    private void writeTable(LuaTable table, int level) {
        ArrayShape shape = ArrayShape.of(table);
        if (shape != null && shape.count() == shape.largestKey()) {
            writeCount(0x90, 0xdc, shape.count());
            for (int key = 1; key <= shape.count(); key++) {
                write(table.get(key), level);
            }
            return;
        }
        writeCount(0x80, 0xde, table.count());
        for (int cursor = table.next(0); cursor != 0; cursor = table.next(cursor)) {
            write(table.key(cursor), level);
            write(table.value(cursor), level);
        }
    }

    private void writeCount(int shortCode, int longCode, int count) {
        if (count < 16) {
            out.add(shortCode | count);
        } else {
            writeSized(longCode, count, Short.BYTES);
        }
    }
}
