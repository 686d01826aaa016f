package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;

/**
 * Runs a loop from its jump back, for as long as the instructions yield or compare plain numbers, and so can neither
 * fail nor call anything. Without calls the state stays in the processor's registers, as in {@link Interpreter} it
 * cannot.
 */
final class Shortcuts {
    private static final int MAX_JUMPS = 1024;

    private final Lua lua;
    private final ValueStack stack;

    Shortcuts(LuaThread thread) {
        this.lua = thread.lua;
        this.stack = thread.stack;
    }

    /** Returns the position of the first instruction that it has left undone. */
    int run(Instruction[] code, int first, int base) {
        double[] numbers = stack.numbers;
        int at = first;
        int jumps = 0;
        plain:
        while (true) {
            Instruction i = code[at];
            double result;
            switch (i.op) {
                case MOVE -> result = i.numberB(numbers, base);
                case ADD -> result = i.numberB(numbers, base) + i.numberC(numbers, base);
                case SUBTRACT -> result = i.numberB(numbers, base) - i.numberC(numbers, base);
                case MULTIPLY -> result = i.numberB(numbers, base) * i.numberC(numbers, base);
                case DIVIDE -> result = i.numberB(numbers, base) / i.numberC(numbers, base);
                case MODULO -> result = Operators.modulo(i.numberB(numbers, base), i.numberC(numbers, base));
                case NEGATE -> result = -i.numberB(numbers, base);
                case LENGTH -> result = i.b == Instruction.CONSTANT ? Double.NaN : length(stack.object(base + i.b));
                case GET_INDEX -> result = element(stack.object(base + i.b), i.numberC(numbers, base));
                case TEST_EQUAL, TEST_LESS, TEST_AT_MOST -> {
                    double left = i.numberB(numbers, base);
                    double right = i.numberC(numbers, base);
                    if (Double.isNaN(left) || Double.isNaN(right)) {
                        break plain;
                    }
                    at = holds(i.op, left, right) == i.jumpsIf ? i.a : at + 1;
                    continue;
                }
                case JUMP, LOOP -> {
                    if (++jumps > MAX_JUMPS) {
                        break plain;
                    }
                    at = i.a;
                    continue;
                }
                case FOR_NEXT -> {
                    if (++jumps > MAX_JUMPS) {
                        break plain;
                    }
                    at = Loops.count(numbers, base + i.b) ? i.a : at + 1;
                    continue;
                }
                default -> result = Double.NaN;
            }
            if (Double.isNaN(result)) {
                break;
            }
            numbers[base + i.a] = result;
            at++;
        }
        lua.spend((long) Budget.STEP * jumps);
        return at;
    }

    private static boolean holds(Op test, double left, double right) {
        return test == Op.TEST_LESS ? left < right : test == Op.TEST_EQUAL ? left == right : left <= right;
    }

    private static double length(LuaValue value) {
        if (value instanceof LuaTable table) {
            return table.length();
        }
        return value instanceof LuaString text ? text.length() : Double.NaN;
    }

    private static double element(LuaValue subject, double key) {
        return subject instanceof LuaTable table
                        && (int) key == key
                        && table.element((int) key) instanceof LuaNumber number
                ? number.value()
                : Double.NaN;
    }
}
