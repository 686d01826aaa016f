package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import java.util.List;

/** The steps of for loops, over the slots in which {@link Compiler} keeps their state. */
final class Loops {
    private static final List<String> RANGE_PARTS = List.of("initial value", "limit", "step");

    private final LuaThread thread;
    private final ValueStack stack;

    Loops(LuaThread thread) {
        this.thread = thread;
        this.stack = thread.stack;
    }

    void startCounting(int state) {
        for (int part = 0; part < Compiler.FOR_STATE; part++) {
            if (Double.isNaN(stack.numbers[state + part])) {
                LuaNumber number = LuaValue.asNumber(stack.objects[state + part]);
                if (number == null) {
                    throw thread.error(0, "'for' " + RANGE_PARTS.get(part) + " must be a number");
                }
                stack.set(state + part, number);
            }
        }
        stack.numbers[state] -= stack.numbers[state + 2];
    }

    /** Returns whether the loop goes on. */
    static boolean count(double[] numbers, int state) {
        double step = numbers[state + 2];
        double counter = numbers[state] + step;
        numbers[state] = counter;
        numbers[state + Compiler.FOR_STATE] = counter;
        return step > 0 ? counter <= numbers[state + 1] : counter >= numbers[state + 1];
    }

    /** Returns whether the loop goes on. The two standard iterators need no call, and {@code next} no look-up. */
    boolean iterate(int state, int variableCount) {
        int first = state + Compiler.FOR_EACH_STATE;
        stack.reserve(first + Math.max(variableCount, 3));
        if (stack.object(state + 1) instanceof LuaTable table && variableCount <= 2) {
            LuaValue iterator = stack.object(state);
            if (iterator == Iterators.NEXT && stack.isNil(state + 2)) {
                return nextPair(table, state + 3, first);
            }
            if (iterator == Iterators.NEXT_ELEMENT && !Double.isNaN(stack.numbers[state + 2])) {
                int key = (int) ++stack.numbers[state + 2];
                stack.numbers[first] = key;
                stack.set(first + 1, table.get(key));
                return !stack.isNil(first + 1);
            }
        }
        for (int part = 0; part < 3; part++) {
            stack.copy(state + part, first + part);
        }
        thread.callAt(first, 2, variableCount);
        stack.copy(first, state + 2);
        return !stack.isNil(first);
    }

    private boolean nextPair(LuaTable table, int cursorSlot, int first) {
        int cursor = table.next((int) stack.numbers[cursorSlot]);
        if (cursor != 0) {
            stack.numbers[cursorSlot] = cursor;
            stack.set(first, table.key(cursor));
            stack.set(first + 1, table.value(cursor));
        }
        return cursor != 0;
    }
}
