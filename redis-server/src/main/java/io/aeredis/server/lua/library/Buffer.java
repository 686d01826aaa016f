package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.vm.Lua;
import java.util.Arrays;

/** A string under construction, whose growth counts against the script's memory. */
final class Buffer {
    private final Lua lua;
    private byte[] bytes = new byte[64];
    private int length;

    Buffer(Lua lua) {
        this.lua = lua;
    }

    int length() {
        return length;
    }

    Buffer add(int oneByte) {
        reserve(1);
        bytes[length++] = (byte) oneByte;
        return this;
    }

    Buffer add(byte[] source, int from, int to) {
        reserve(to - from);
        System.arraycopy(source, from, bytes, length, to - from);
        length += to - from;
        return this;
    }

    Buffer add(LuaString text) {
        return add(text.bytes(), 0, text.length());
    }

    Buffer add(String text) {
        reserve(text.length());
        for (int i = 0; i < text.length(); i++) {
            bytes[length++] = (byte) text.charAt(i);
        }
        return this;
    }

    /** Adds the low bytes of a number; any beyond the eighth are zero. */
    Buffer addInteger(long value, int size, boolean bigEndian) {
        for (int i = 0; i < size; i++) {
            int significance = bigEndian ? size - 1 - i : i;
            add(significance < Long.BYTES ? (int) (value >> (Byte.SIZE * significance)) : 0);
        }
        return this;
    }

    LuaString finish() {
        return new LuaString(Arrays.copyOf(bytes, length));
    }

    private void reserve(int more) {
        if (more > bytes.length - length) {
            byte[] larger = lua.allocate(Math.max((long) length + more, 2L * length));
            System.arraycopy(bytes, 0, larger, 0, length);
            bytes = larger;
        }
    }
}
