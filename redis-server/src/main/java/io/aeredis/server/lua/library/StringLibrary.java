package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.vm.NativeCall;

/** The table {@code string}. Letters are those of ASCII. */
final class StringLibrary {
    private StringLibrary() {}

    static LuaTable open() {
        return new Library()
                .add("len", call -> call.returns(call.string(1).length()))
                .add("sub", StringLibrary::sub)
                .add("byte", StringLibrary::codes)
                .add("char", StringLibrary::fromCodes)
                .add("rep", StringLibrary::repeat)
                .add("reverse", StringLibrary::reverse)
                .add("upper", call -> switchCase(call, 'a', 'z'))
                .add("lower", call -> switchCase(call, 'A', 'Z'))
                .add("format", StringFormat::format)
                .add("find", call -> PatternFunctions.search(call, true))
                .add("match", call -> PatternFunctions.search(call, false))
                .add("gmatch", PatternFunctions::matchAll)
                .add("gfind", PatternFunctions::matchAll)
                .add("gsub", PatternFunctions::substitute)
                .add("dump", call -> {
                    throw call.error("unable to dump given function");
                })
                .table();
    }

    /** Returns the offset of a position that starts a range. Positions count from 1, or back from -1. */
    static int startOffset(int position, int length) {
        return Math.min(Math.max(position < 0 ? length + position : position - 1, 0), length);
    }

    private static int endOffset(int position, int length) {
        return Math.min(position < 0 ? length + position + 1 : position, length);
    }

    private static void sub(NativeCall call) {
        LuaString text = call.string(1);
        int from = startOffset(call.integer(2), text.length());
        int to = endOffset(call.integer(3, -1), text.length());
        call.returns(from < to ? text.sub(from, to) : LuaString.EMPTY);
    }

    private static void codes(NativeCall call) {
        LuaString text = call.string(1);
        int position = call.integer(2, 1);
        int from = startOffset(position, text.length());
        int to = endOffset(call.integer(3, position), text.length());
        if (to > from && to - from >= NativeCall.MAX_RESULTS) {
            throw call.error("stack overflow (string slice too long)");
        }
        for (int i = from; i < to; i++) {
            call.returns(text.bytes()[i] & 0xff);
        }
    }

    private static void fromCodes(NativeCall call) {
        byte[] bytes = new byte[call.count()];
        for (int i = 1; i <= bytes.length; i++) {
            int code = call.integer(i);
            call.check(code >= 0 && code <= 0xff, i, "invalid value");
            bytes[i - 1] = (byte) code;
        }
        call.returns(new LuaString(bytes));
    }

    private static void repeat(NativeCall call) {
        byte[] part = call.string(1).bytes();
        byte[] whole = call.lua().allocate((long) part.length * Math.max(call.integer(2), 0));
        System.arraycopy(part, 0, whole, 0, Math.min(part.length, whole.length));
        for (long filled = part.length; filled < whole.length; filled *= 2) {
            System.arraycopy(whole, 0, whole, (int) filled, (int) Math.min(filled, whole.length - filled));
        }
        call.returns(new LuaString(whole));
    }

    private static void reverse(NativeCall call) {
        byte[] bytes = call.string(1).bytes();
        byte[] reversed = call.lua().allocate(bytes.length);
        for (int i = 0; i < bytes.length; i++) {
            reversed[i] = bytes[bytes.length - 1 - i];
        }
        call.returns(new LuaString(reversed));
    }

    private static void switchCase(NativeCall call, char first, char last) {
        byte[] bytes = call.string(1).bytes();
        byte[] switched = call.lua().allocate(bytes.length);
        for (int i = 0; i < bytes.length; i++) {
            switched[i] = (byte) (bytes[i] >= first && bytes[i] <= last ? bytes[i] ^ ('a' - 'A') : bytes[i]);
        }
        call.returns(new LuaString(switched));
    }
}
