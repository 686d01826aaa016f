package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaValue;

/** One call in progress. Its function is in the slot below its base, which is also where its results go. */
final class Frame {
    /** Null in the call of a native function. */
    LuaClosure closure;

    int base;

    /** The first slot that the call does not use. */
    int end;

    int wantedResults;

    /** The position of the next instruction. */
    int next;

    /** Whether it has taken the place of its caller. */
    boolean tailCalled;

    LuaValue[] varargs;
    NativeCall nativeCall;

    Instruction instruction() {
        return closure.prototype.code[Math.max(next - 1, 0)];
    }

    /** Returns the name of an operand of the running instruction. */
    Origin origin(int operand) {
        return closure != null && operand < instruction().origins.size()
                ? instruction().origins.get(operand)
                : Origin.UNKNOWN;
    }
}
