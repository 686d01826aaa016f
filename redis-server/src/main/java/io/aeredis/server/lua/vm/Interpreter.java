package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;

/** Runs instructions. The common case of each is here, and the rest in {@link Operators}. */
final class Interpreter {
    private final LuaThread thread;
    private final Lua lua;
    private final ValueStack stack;
    private final Operators operators;
    private final Loops loops;
    private final Shortcuts shortcuts;

    Interpreter(LuaThread thread) {
        this.thread = thread;
        this.lua = thread.lua;
        this.stack = thread.stack;
        this.operators = thread.operators;
        this.loops = new Loops(thread);
        this.shortcuts = new Shortcuts(thread);
    }

    /** Runs until only so many calls are left, or the thread yields. */
    void runDownTo(int depth) {
        while (thread.depth > depth && !thread.yielding) {
            run(thread.frame(0));
        }
    }

    /** Runs until another frame is on top. */
    private void run(Frame frame) {
        Instruction[] code = frame.closure.prototype.code;
        int base = frame.base;
        int next = frame.next;
        while (true) {
            Instruction i = code[next++];
            frame.next = next;
            switch (i.op) {
                case MOVE -> move(i, base);
                case GET_CELL -> stack.set(base + i.a, cell(base + i.b).content);
                case GET_UPVALUE -> stack.set(base + i.a, frame.closure.upvalues[i.b].content);
                case GET_GLOBAL -> stack.set(base + i.a, field(frame.closure.environment(), (LuaString) i.constantB));
                case GET_FIELD -> stack.set(base + i.a, field(stack.get(base + i.b), (LuaString) i.constantC));
                case GET_INDEX -> stack.set(base + i.a, index(i, base));
                case SET_INDEX -> store(i, base);
                case ADD -> result(i, base, numberB(i, base) + numberC(i, base), Metamethod.ADD);
                case SUBTRACT -> result(i, base, numberB(i, base) - numberC(i, base), Metamethod.SUB);
                case MULTIPLY -> result(i, base, numberB(i, base) * numberC(i, base), Metamethod.MUL);
                case DIVIDE -> result(i, base, numberB(i, base) / numberC(i, base), Metamethod.DIV);
                case MODULO -> result(i, base, Operators.modulo(numberB(i, base), numberC(i, base)), Metamethod.MOD);
                case LENGTH -> length(i, base);
                case JUMP -> next = i.a;
                case TEST -> next = branch(i, isTrue(i, base), next);
                case TEST_EQUAL -> next = branch(i, areEqual(i, base), next);
                case TEST_LESS -> next = branch(i, isLess(i, base, false), next);
                case TEST_AT_MOST -> next = branch(i, isLess(i, base, true), next);
                case FOR_START -> next = startCounting(i, base);
                case LOOP, FOR_NEXT -> next = shortcuts.run(code, next - 1, base);
                case FOR_EACH -> next = loops.iterate(base + i.b, i.c) ? goBack(i) : next;
                case CALL -> {
                    if (thread.start(base + i.a, count(i, base + i.a + 1), i.c)) {
                        return;
                    }
                }
                case TAIL_CALL -> {
                    if (thread.startInPlace(base + i.a, count(i, base + i.a + 1))) {
                        return;
                    }
                }
                case RETURN -> {
                    thread.finish(base + i.a, count(i, base + i.a));
                    return;
                }
                default -> runOther(i, frame, base);
            }
        }
    }

    /** Instructions that allocate or are rare. Apart, they leave the compiler room to inline the others. */
    private void runOther(Instruction i, Frame frame, int base) {
        int a = base + i.a;
        switch (i.op) {
            case CLEAR -> stack.setNil(a, a + i.b);
            case NEW_CELL -> stack.set(a, new Cell(stack.get(a)));
            case SET_CELL -> cell(a).content = valueB(i, base);
            case SET_UPVALUE -> frame.closure.upvalues[i.a].content = valueB(i, base);
            case SET_GLOBAL -> operators.store(frame.closure.environment(), i.constantB, valueC(i, base));
            case NEW_TABLE -> stack.set(a, lua.counted(new LuaTable(i.b, i.c)));
            case SET_LIST -> storeList(a, count(i, a + 1), i.c);
            case POWER -> stack.set(a, operators.calculate(Metamethod.POW, valueB(i, base), valueC(i, base)));
            case NEGATE -> result(i, base, -numberB(i, base), Metamethod.UNM);
            case CONCAT -> stack.set(a, operators.concatenate(base + i.b, i.c));
            case VARARGS -> copyVarargs(frame.varargs, a, i.b == Instruction.ALL ? frame.varargs.length : i.b);
            case ARG_TABLE -> stack.set(a, argTable(frame.varargs));
            case CLOSURE -> stack.set(a, lua.counted(close(frame, frame.closure.prototype.inner.get(i.b))));
            default -> throw new IllegalStateException(i.op.name());
        }
    }

    private double numberB(Instruction i, int base) {
        return i.numberB(stack.numbers, base);
    }

    private double numberC(Instruction i, int base) {
        return i.numberC(stack.numbers, base);
    }

    private LuaValue valueB(Instruction i, int base) {
        return i.b == Instruction.CONSTANT ? i.constantB : stack.get(base + i.b);
    }

    private LuaValue valueC(Instruction i, int base) {
        return i.c == Instruction.CONSTANT ? i.constantC : stack.get(base + i.c);
    }

    private Cell cell(int slot) {
        return (Cell) stack.objects[slot];
    }

    private int count(Instruction i, int first) {
        return i.b == Instruction.ALL ? thread.top - first : i.b;
    }

    private void move(Instruction i, int base) {
        if (i.b == Instruction.CONSTANT) {
            stack.set(base + i.a, i.constantB);
        } else {
            stack.copy(base + i.b, base + i.a);
        }
    }

    /** NaN means that an operand was no number, or rarely that it is the true result. */
    private void result(Instruction i, int base, double number, Metamethod operation) {
        if (Double.isNaN(number)) {
            stack.set(base + i.a, operators.calculate(operation, valueB(i, base), valueC(i, base)));
        } else {
            stack.numbers[base + i.a] = number;
        }
    }

    private static int branch(Instruction i, boolean outcome, int next) {
        return outcome == i.jumpsIf ? i.a : next;
    }

    private int goBack(Instruction i) {
        lua.spend(Budget.STEP);
        return i.a;
    }

    private int startCounting(Instruction i, int base) {
        loops.startCounting(base + i.b);
        return i.a;
    }

    private boolean isTrue(Instruction i, int base) {
        return i.b == Instruction.CONSTANT ? LuaValue.isTrue(i.constantB) : stack.isTrue(base + i.b);
    }

    private boolean areEqual(Instruction i, int base) {
        double left = numberB(i, base);
        return Double.isNaN(left) ? operators.areEqual(valueB(i, base), valueC(i, base)) : left == numberC(i, base);
    }

    private boolean isLess(Instruction i, int base, boolean orEqual) {
        double left = numberB(i, base);
        double right = numberC(i, base);
        if (Double.isNaN(left) || Double.isNaN(right)) {
            return operators.isLess(valueB(i, base), valueC(i, base), orEqual);
        }
        return orEqual ? left <= right : left < right;
    }

    private void length(Instruction i, int base) {
        LuaValue value = valueB(i, base);
        if (value instanceof LuaTable table) {
            stack.numbers[base + i.a] = table.length();
        } else if (value instanceof LuaString text) {
            stack.numbers[base + i.a] = text.length();
        } else {
            stack.set(base + i.a, operators.length(value));
        }
    }

    private LuaValue field(LuaValue subject, LuaString key) {
        if (subject instanceof LuaTable table) {
            LuaValue found = table.get(key);
            if (found != null || table.metatable() == null) {
                return found;
            }
        }
        return operators.index(subject, key);
    }

    private LuaValue index(Instruction i, int base) {
        if (stack.object(base + i.b) instanceof LuaTable table) {
            double key = numberC(i, base);
            LuaValue found = (int) key == key ? table.get((int) key) : table.get(valueC(i, base));
            if (found != null || table.metatable() == null) {
                return found;
            }
        }
        return operators.index(valueB(i, base), valueC(i, base));
    }

    private void store(Instruction i, int base) {
        double key = numberB(i, base);
        if ((int) key == key
                && stack.object(base + i.a) instanceof LuaTable table
                && table.metatable() == null
                && !table.isReadOnly()) {
            table.put((int) key, valueC(i, base));
        } else {
            operators.store(stack.get(base + i.a), valueB(i, base), valueC(i, base));
        }
    }

    private void storeList(int tableSlot, int count, int firstKey) {
        ((LuaTable) stack.objects[tableSlot]).putAll(firstKey, count, item -> stack.get(tableSlot + 1 + item));
        lua.spend((long) Budget.STEP * count);
    }

    private void copyVarargs(LuaValue[] varargs, int first, int count) {
        stack.reserve(first + count);
        for (int item = 0; item < count; item++) {
            stack.set(first + item, item < varargs.length ? varargs[item] : null);
        }
        thread.top = first + count;
    }

    private static LuaTable argTable(LuaValue[] varargs) {
        LuaTable table = new LuaTable(varargs.length, 1);
        table.putAll(1, varargs.length, item -> varargs[item]);
        table.put("n", new LuaNumber(varargs.length));
        return table;
    }

    private LuaClosure close(Frame frame, Prototype prototype) {
        Cell[] upvalues = new Cell[prototype.captures.size()];
        for (int item = 0; item < upvalues.length; item++) {
            Prototype.Capture capture = prototype.captures.get(item);
            upvalues[item] =
                    capture.inRegister() ? cell(frame.base + capture.index()) : frame.closure.upvalues[capture.index()];
        }
        return new LuaClosure(prototype, upvalues, frame.closure.environment());
    }
}
