package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaValue;

/** A register, a count or a constant. */
record Operand(int number, LuaValue constant) {
    static final Operand NONE = of(0);

    static Operand of(int number) {
        return new Operand(number, null);
    }

    static Operand constant(LuaValue value) {
        return new Operand(Instruction.CONSTANT, value);
    }
}
