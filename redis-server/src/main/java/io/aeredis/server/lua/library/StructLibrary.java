package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The table {@code struct}: C structures as strings, with the sizes of a 64-bit little-endian machine. */
final class StructLibrary {
    private static final int MAX_INTEGER_SIZE = 32;
    private static final int DEFAULT_ALIGNMENT = 8;

    private final NativeCall call;
    private final String format;
    private int at;
    private boolean bigEndian;
    private int alignment = 1;

    /** The field at hand. */
    private char code;

    private int size;

    private StructLibrary(NativeCall call) {
        this.call = call;
        this.format = call.string(1).toString();
    }

    static LuaTable open() {
        return new Library()
                .add("pack", call -> new StructLibrary(call).pack())
                .add("unpack", call -> new StructLibrary(call).unpack())
                .add("size", call -> new StructLibrary(call).measure())
                .table();
    }

    private void pack() {
        Buffer out = new Buffer(call.lua());
        int argument = 2;
        while (nextField()) {
            out.addInteger(0, padding(out.length()), false);
            switch (code) {
                case 'x' -> out.add(0);
                case 'f' -> out.addInteger(Float.floatToRawIntBits((float) call.number(argument++)), size, bigEndian);
                case 'd' -> out.addInteger(Double.doubleToRawLongBits(call.number(argument++)), size, bigEndian);
                case 's' -> out.add(call.string(argument++)).add(0);
                case 'c' -> {
                    LuaString text = call.string(argument++);
                    call.check(text.length() >= size, argument, "string too short");
                    out.add(size == 0 ? text : text.sub(0, size));
                }
                default -> {
                    double value = call.number(argument++);
                    out.addInteger(value < 0x1p63 ? (long) value : (long) (value - 0x1p64), size, bigEndian);
                }
            }
        }
        call.returns(out.finish());
    }

    private void unpack() {
        LuaString data = call.string(2);
        call.check(call.integer(3, 1) > 0, 3, "offset must be 1 or greater");
        long offset = call.integer(3, 1) - 1L;
        List<LuaValue> values = new ArrayList<>();
        while (nextField()) {
            offset += padding(offset);
            if (code == 'c' && size == 0) {
                size = takeSize(values);
            }
            call.check(size >= 0 && offset + size <= data.length(), 2, "data string too short");
            if (code != 'x') {
                values.add(call.lua().counted(read(data, (int) offset)));
            }
            if (values.size() >= NativeCall.MAX_RESULTS) {
                throw call.error("stack overflow (too many results)");
            }
            offset += size;
        }
        call.returnsAll(values);
        call.returns((double) (offset + 1));
    }

    private void measure() {
        long total = 0;
        while (nextField()) {
            call.check(code != 's' && size > 0, 1, "option '" + (code == 's' ? "s" : "c0") + "' has no fixed size");
            total += (long) padding(total) + size;
        }
        call.returns((double) total);
    }

    private int takeSize(List<LuaValue> values) {
        LuaNumber previous = values.isEmpty() ? null : LuaValue.asNumber(values.remove(values.size() - 1));
        if (previous == null) {
            throw call.error("format 'c0' needs a previous size");
        }
        return (int) previous.value();
    }

    private LuaValue read(LuaString data, int offset) {
        if (code == 's') {
            int end = IntStream.range(offset, data.length())
                    .filter(i -> data.bytes()[i] == 0)
                    .findFirst()
                    .orElseThrow(() -> call.error("unfinished string in data"));
            size = end - offset + 1;
            return data.sub(offset, end);
        }
        if (code == 'c') {
            return data.sub(offset, offset + size);
        }
        long bits = 0;
        for (int i = 0; i < size; i++) {
            bits = bits << Byte.SIZE | (data.bytes()[offset + (bigEndian ? i : size - 1 - i)] & 0xff);
        }
        int unused = Math.max(Long.SIZE - Byte.SIZE * size, 0);
        return new LuaNumber(
                switch (code) {
                    case 'f' -> Float.intBitsToFloat((int) bits);
                    case 'd' -> Double.longBitsToDouble(bits);
                    default ->
                        Character.isLowerCase(code) ? (double) (bits << unused >> unused) : LuaNumber.unsigned(bits);
                });
    }

    /** Moves to the next field, past any settings. */
    private boolean nextField() {
        while (at < format.length()) {
            call.lua().step();
            code = format.charAt(at++);
            switch (code) {
                case '<', '>' -> bigEndian = code == '>';
                case ' ' -> {}
                case '!' -> {
                    alignment = readNumber(DEFAULT_ALIGNMENT);
                    if (Integer.bitCount(alignment) != 1) {
                        throw call.error("alignment " + alignment + " is not a power of 2");
                    }
                }
                default -> {
                    size = readSize();
                    return true;
                }
            }
        }
        return false;
    }

    private int readSize() {
        return switch (code) {
            case 'b', 'B', 'x' -> Byte.BYTES;
            case 'h', 'H' -> Short.BYTES;
            case 'f' -> Float.BYTES;
            case 'l', 'L', 'T', 'd' -> Long.BYTES;
            case 's' -> 0;
            case 'c' -> readNumber(1);
            case 'i', 'I' -> {
                int bytes = readNumber(Integer.BYTES);
                if (bytes > MAX_INTEGER_SIZE) {
                    throw call.error("integral size " + bytes + " is larger than limit of " + MAX_INTEGER_SIZE);
                }
                yield bytes;
            }
            default -> throw call.badArgument(1, "invalid format option '" + code + "'");
        };
    }

    private int readNumber(int ifAbsent) {
        int start = at;
        long number = 0;
        while (at < format.length() && format.charAt(at) >= '0' && format.charAt(at) <= '9') {
            number = 10 * number + format.charAt(at++) - '0';
            if (number > Integer.MAX_VALUE) {
                throw call.error("integral size overflow");
            }
        }
        return at == start ? ifAbsent : (int) number;
    }

    private int padding(long offset) {
        return size == 0 || code == 'c' ? 0 : (int) (-offset & (Math.min(size, alignment) - 1));
    }
}
