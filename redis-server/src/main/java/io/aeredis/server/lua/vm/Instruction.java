package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaValue;
import java.util.List;

/** One step of a function; see {@link Op}. It holds its own constants, and never changes once compiled. */
final class Instruction {
    static final int ALL = -1;

    /** In place of a register. */
    static final int CONSTANT = -1;

    final Op op;
    int a;
    final int b;
    final int c;
    final LuaValue constantB;
    final LuaValue constantC;

    /** The constants if they are numbers, and otherwise NaN, as in a {@link ValueStack}. */
    private final double numberB;

    private final double numberC;

    /** The outcome of a test on which it jumps. */
    boolean jumpsIf;

    int line;

    /** Where the operands came from, for error messages. */
    List<Origin> origins = List.of();

    Instruction(Op op, int a, Operand b, Operand c) {
        this.op = op;
        this.a = a;
        this.b = b.number();
        this.c = c.number();
        constantB = b.constant();
        constantC = c.constant();
        numberB = constantB instanceof LuaNumber number ? number.value() : Double.NaN;
        numberC = constantC instanceof LuaNumber number ? number.value() : Double.NaN;
    }

    /** Returns operand B if it is a number, and otherwise NaN. */
    double numberB(double[] numbers, int base) {
        return b == CONSTANT ? numberB : numbers[base + b];
    }

    double numberC(double[] numbers, int base) {
        return c == CONSTANT ? numberC : numbers[base + c];
    }

    /** Notes the line and the operands to name if the instruction fails. */
    Instruction from(int sourceLine, Origin... operands) {
        line = sourceLine;
        origins = List.of(operands);
        return this;
    }
}
