package io.aeredis.server.lua.value;

import java.util.function.Consumer;

/** A value with nothing but an identity, and perhaps a metatable. */
public final class LuaUserdata extends LuaValue {
    /** Stands for JSON's null, since a table cannot hold nil. */
    public static final LuaUserdata NULL = new LuaUserdata(null);

    private final LuaTable metatable;

    public LuaUserdata(LuaTable metatable) {
        this.metatable = metatable;
    }

    public LuaTable metatable() {
        return metatable;
    }

    @Override
    public String typeName() {
        return "userdata";
    }

    @Override
    public void forEachReference(Consumer<LuaValue> taker) {
        taker.accept(metatable);
    }

    @Override
    public String toString() {
        return this == NULL ? "userdata: (nil)" : super.toString();
    }
}
