package io.aeredis.server.lua.vm;

import java.util.List;

/** A compiled function. */
final class Prototype {
    /** Where a new closure finds a cell: in a register of the function that makes it, or among its upvalues. */
    record Capture(boolean inRegister, int index) {}

    final String chunk;
    final int parameterCount;
    final boolean takesVarargs;
    final int registerCount;
    final Instruction[] code;
    final List<Prototype> inner;
    final List<Capture> captures;

    Prototype(FunctionCode built, int parameterCount, boolean takesVarargs) {
        this.chunk = built.chunk;
        this.parameterCount = parameterCount;
        this.takesVarargs = takesVarargs;
        this.registerCount = built.registerCount;
        this.code = built.code.toArray(new Instruction[0]);
        this.inner = List.copyOf(built.inner);
        this.captures = List.copyOf(built.captures);
    }
}
