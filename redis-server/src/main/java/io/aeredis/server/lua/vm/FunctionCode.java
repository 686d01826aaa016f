package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.syntax.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The code of one function while it is compiled. Registers are handed out like a stack: variables, then temporaries.
 */
final class FunctionCode {
    final String chunk;
    final List<Instruction> code = new ArrayList<>();
    final List<Prototype> inner = new ArrayList<>();
    final List<Prototype.Capture> captures = new ArrayList<>();
    int registerCount;

    private final FunctionCode outer;
    private final Map<Variable, Integer> registers = new HashMap<>();
    private final Map<Variable, Integer> upvalues = new HashMap<>();
    private int firstFree;

    FunctionCode(String chunk, FunctionCode outer) {
        this.chunk = chunk;
        this.outer = outer;
    }

    int firstFree() {
        return firstFree;
    }

    /** Takes registers, and returns the first. */
    int allocate(int count) {
        firstFree += count;
        registerCount = Math.max(registerCount, firstFree);
        return firstFree - count;
    }

    void freeFrom(int register) {
        firstFree = register;
    }

    /** Makes registers, which hold the first values, the homes of variables. */
    void bind(List<Variable> variables, int firstRegister) {
        for (int i = 0; i < variables.size(); i++) {
            registers.put(variables.get(i), firstRegister + i);
            if (variables.get(i).isCaptured()) {
                emit(Op.NEW_CELL, firstRegister + i, 0, 0);
            }
        }
    }

    boolean owns(Variable variable) {
        return registers.containsKey(variable);
    }

    int registerOf(Variable variable) {
        return registers.get(variable);
    }

    int upvalueOf(Variable variable) {
        return upvalues.computeIfAbsent(variable, unused -> {
            boolean inRegister = outer.owns(variable);
            captures.add(new Prototype.Capture(
                    inRegister, inRegister ? outer.registerOf(variable) : outer.upvalueOf(variable)));
            return captures.size() - 1;
        });
    }

    Instruction emit(Op op, int a, int b, int c) {
        return emit(op, a, Operand.of(b), Operand.of(c));
    }

    Instruction emit(Op op, int a, Operand b, Operand c) {
        Instruction instruction = new Instruction(op, a, b, c);
        instruction.line = code.isEmpty() ? 1 : code.get(code.size() - 1).line;
        code.add(instruction);
        return instruction;
    }

    Instruction emitJump() {
        return emit(Op.JUMP, 0, 0, 0);
    }

    /** Returns the position of the next instruction. */
    int here() {
        return code.size();
    }

    /** Points jumps at the next instruction. */
    void land(List<Instruction> jumps) {
        jumps.forEach(jump -> jump.a = here());
    }
}
