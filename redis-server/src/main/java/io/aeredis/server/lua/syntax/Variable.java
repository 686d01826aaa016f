package io.aeredis.server.lua.syntax;

import io.aeredis.server.lua.value.LuaString;

/** One declaration of a local variable. */
public final class Variable {
    final int functionDepth;
    boolean captured;
    boolean used;

    private final LuaString name;

    Variable(LuaString name, int functionDepth) {
        this.name = name;
        this.functionDepth = functionDepth;
    }

    public LuaString name() {
        return name;
    }

    /** Tells whether an inner function uses it. */
    public boolean isCaptured() {
        return captured;
    }
}
