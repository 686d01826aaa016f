package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaValue;
import java.util.Arrays;

/**
 * The registers of all of a thread's calls. A slot is its entry in {@link #numbers}, unless that is NaN; then it is its
 * entry in {@link #objects}. So arithmetic allocates nothing and checks no type: whatever is no number gives NaN.
 */
final class ValueStack {
    private static final int FIRST_SLOTS = 64;
    private static final int KEPT_SLOTS = 4096;
    private static final int MAX_SLOTS = 1 << 22;

    double[] numbers = new double[FIRST_SLOTS];
    LuaValue[] objects = new LuaValue[FIRST_SLOTS];

    /** No slot from here on has been used since the last {@link #clear}. */
    private int used;

    LuaValue get(int slot) {
        double number = numbers[slot];
        return Double.isNaN(number) ? objects[slot] : new LuaNumber(number);
    }

    /** Returns the value, or null if it is a number other than NaN. */
    LuaValue object(int slot) {
        return Double.isNaN(numbers[slot]) ? objects[slot] : null;
    }

    boolean isTrue(int slot) {
        return !Double.isNaN(numbers[slot]) || LuaValue.isTrue(objects[slot]);
    }

    boolean isNil(int slot) {
        return Double.isNaN(numbers[slot]) && objects[slot] == null;
    }

    void set(int slot, LuaValue value) {
        if (value instanceof LuaNumber number && !Double.isNaN(number.value())) {
            numbers[slot] = number.value();
        } else {
            numbers[slot] = Double.NaN;
            objects[slot] = value;
        }
    }

    void set(int slot, double number) {
        numbers[slot] = number;
        if (Double.isNaN(number)) {
            objects[slot] = new LuaNumber(number);
        }
    }

    void copy(int from, int to) {
        double number = numbers[from];
        numbers[to] = number;
        if (Double.isNaN(number)) {
            objects[to] = objects[from];
        }
    }

    /** Copies values to lower slots, making up the wanted number with nil. */
    void moveDown(int from, int count, int to, int wanted) {
        for (int i = 0; i < Math.min(count, wanted); i++) {
            copy(from + i, to + i);
        }
        setNil(to + count, to + wanted);
    }

    void setNil(int from, int to) {
        for (int slot = from; slot < to; slot++) {
            numbers[slot] = Double.NaN;
            objects[slot] = null;
        }
    }

    /** Makes the slots below the given one usable. */
    void reserve(int end) {
        if (end > used) {
            if (end > numbers.length) {
                grow(end);
            }
            used = end;
        }
    }

    /** Lets go of all values. */
    void clear() {
        if (numbers.length > KEPT_SLOTS) {
            numbers = new double[FIRST_SLOTS];
            objects = new LuaValue[FIRST_SLOTS];
        } else {
            Arrays.fill(objects, 0, used, null);
        }
        used = 0;
    }

    private void grow(int end) {
        if (end > MAX_SLOTS) {
            throw LuaError.of("stack overflow");
        }
        int capacity = Math.max(end, 2 * numbers.length);
        objects = Arrays.copyOf(objects, capacity);
        numbers = Arrays.copyOf(numbers, capacity);
    }
}
