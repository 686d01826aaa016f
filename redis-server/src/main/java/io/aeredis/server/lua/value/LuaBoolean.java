package io.aeredis.server.lua.value;

/** One of the two truth values. */
public final class LuaBoolean extends LuaValue {
    public static final LuaBoolean TRUE = new LuaBoolean();
    public static final LuaBoolean FALSE = new LuaBoolean();

    private LuaBoolean() {}

    public static LuaBoolean of(boolean value) {
        return value ? TRUE : FALSE;
    }

    @Override
    public String typeName() {
        return "boolean";
    }

    @Override
    public long ownBytes() {
        return 0;
    }

    @Override
    public String toString() {
        return this == TRUE ? "true" : "false";
    }
}
