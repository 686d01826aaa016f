package io.aeredis.server.lua.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ds.bytes.Slice;
import java.util.Arrays;

/** A string of bytes that never changes. Strings are not interned, so making one costs no look-up. */
public final class LuaString extends LuaValue implements Comparable<LuaString> {
    public static final LuaString EMPTY = new LuaString(new byte[0]);

    private final byte[] bytes;
    private int hash;

    /** Takes over the array. */
    public LuaString(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Returns a string with one byte for each char. */
    public static LuaString of(String text) {
        return new LuaString(text.getBytes(ISO_8859_1));
    }

    public static LuaString copyOf(Slice slice) {
        return new LuaString(slice.toByteArray());
    }

    /** Returns the array itself, which must not be changed. */
    public byte[] bytes() {
        return bytes;
    }

    public Slice view() {
        return Slice.of(bytes);
    }

    public int length() {
        return bytes.length;
    }

    public LuaString sub(int from, int to) {
        return to - from == bytes.length ? this : new LuaString(Arrays.copyOfRange(bytes, from, to));
    }

    @Override
    public String typeName() {
        return "string";
    }

    @Override
    public long ownBytes() {
        return 40L + bytes.length;
    }

    @Override
    public int compareTo(LuaString other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LuaString text && Arrays.equals(bytes, text.bytes);
    }

    @Override
    public int hashCode() {
        int known = hash;
        if (known == 0) {
            for (byte next : bytes) {
                known = (known ^ next) * 0x01000193;
            }
            known ^= known >>> 15;
            hash = known;
        }
        return known;
    }

    /** Returns one char for each byte. */
    @Override
    public String toString() {
        return new String(bytes, ISO_8859_1);
    }
}
