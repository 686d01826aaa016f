package io.aeredis.server.lua.value;

/** Something that can be called. */
public abstract class LuaFunction extends LuaValue {
    protected LuaFunction() {}

    @Override
    public final String typeName() {
        return "function";
    }
}
