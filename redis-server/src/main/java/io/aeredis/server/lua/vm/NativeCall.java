package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import java.util.List;
import java.util.function.UnaryOperator;

/** One call of a native function: its arguments, counted from 1, and its results, which it adds one by one. */
public final class NativeCall {
    /** The most values that one call may return, as in C Lua. */
    public static final int MAX_RESULTS = 8000;

    private final LuaThread thread;
    private final ValueStack stack;
    private final Frame frame;
    private int count;

    NativeCall(LuaThread thread, Frame frame) {
        this.thread = thread;
        this.stack = thread.stack;
        this.frame = frame;
    }

    void begin(int argumentCount) {
        count = argumentCount;
    }

    public Lua lua() {
        return thread.lua;
    }

    public int count() {
        return count;
    }

    /** Returns an argument, which is nil if absent. */
    public LuaValue get(int index) {
        return index <= count ? stack.get(frame.base + index - 1) : null;
    }

    /** Returns the arguments from one on. */
    public List<LuaValue> from(int index) {
        return thread.valuesIn(frame.base + index - 1, frame.base + count);
    }

    public boolean isNil(int index) {
        return index > count || stack.isNil(frame.base + index - 1);
    }

    /** Returns an argument that may be nil, but not absent. */
    public LuaValue any(int index) {
        if (index > count) {
            throw badArgument(index, "value expected");
        }
        return get(index);
    }

    public double number(int index) {
        double plain = index <= count ? stack.numbers[frame.base + index - 1] : Double.NaN;
        return Double.isNaN(plain)
                ? required(LuaValue.asNumber(get(index)), index, "number").value()
                : plain;
    }

    /** Returns a number cut to an int; one beyond that range becomes the nearest. */
    public int integer(int index) {
        return (int) number(index);
    }

    public int integer(int index, int ifNil) {
        return isNil(index) ? ifNil : integer(index);
    }

    public LuaString string(int index) {
        return required(LuaValue.asString(get(index)), index, "string");
    }

    public String text(int index, String ifNil) {
        return isNil(index) ? ifNil : string(index).toString();
    }

    public LuaTable table(int index) {
        return required(get(index) instanceof LuaTable table ? table : null, index, "table");
    }

    public LuaTable writableTable(int index) {
        LuaTable table = table(index);
        thread.operators.requireWritable(table);
        return table;
    }

    public LuaFunction function(int index) {
        return required(get(index) instanceof LuaFunction function ? function : null, index, "function");
    }

    public NativeCall returns(LuaValue value) {
        stack.reserve(frame.end + 1);
        stack.set(frame.end++, value);
        if (value instanceof LuaString text) {
            lua().spend(text.length());
        }
        return this;
    }

    public NativeCall returns(double number) {
        stack.reserve(frame.end + 1);
        stack.set(frame.end++, number);
        return this;
    }

    public NativeCall returns(boolean truth) {
        return returns(LuaBoolean.of(truth));
    }

    public NativeCall returns(String text) {
        return returns(LuaString.of(text));
    }

    public NativeCall returnsNil() {
        return returns((LuaValue) null);
    }

    public void returnsAll(List<LuaValue> values) {
        values.forEach(this::returns);
    }

    /** Suspends the running coroutine when this function returns. It yields the arguments. */
    public void yieldArguments() {
        thread.startYield();
    }

    /** Calls a function and returns its first result. */
    public LuaValue call(LuaValue function, LuaValue... arguments) {
        return thread.call(function, arguments);
    }

    /**
     * Calls the first argument with so many of the next. Returns true and its results, or false and what the handler
     * makes of its error.
     */
    public void returnsProtectedCall(int argumentCount, UnaryOperator<LuaValue> handler) {
        int depth = thread.depth;
        int status = frame.end;
        returns(true);
        int slot = frame.end;
        stack.reserve(slot + 1 + argumentCount);
        for (int i = 0; i <= argumentCount; i++) {
            stack.copy(frame.base + i, slot + i);
        }
        try {
            thread.callAt(slot, argumentCount, Instruction.ALL);
            frame.end = thread.top;
        } catch (LuaError e) {
            LuaValue error = caught(e);
            thread.depth = depth;
            frame.end = status;
            returns(false).returns(handle(error, handler));
        }
    }

    /** Runs work that calls Lua code, and returns null, or the error that it ends with. */
    public LuaError attempt(Runnable work) {
        int depth = thread.depth;
        try {
            work.run();
            return null;
        } catch (LuaError e) {
            caught(e);
            thread.depth = depth;
            return e;
        }
    }

    /** Reads {@code subject[key]}, with metamethods. */
    public LuaValue index(LuaValue subject, LuaValue key) {
        return thread.operators.index(subject, key);
    }

    public void storeRaw(LuaTable table, LuaValue key, LuaValue value) {
        thread.operators.storeRaw(table, key, value);
    }

    public boolean isLess(LuaValue left, LuaValue right) {
        return thread.operators.isLess(left, right, false);
    }

    /** Returns the function that runs at a level, where 1 is this one's caller; or null. */
    public LuaValue functionAt(int level) {
        Frame caller = thread.frame(level);
        return caller == null ? null : stack.get(caller.base - 1);
    }

    /** Returns an error that starts with the caller's position. */
    public LuaError error(String message) {
        return error(1, message);
    }

    /** Returns an error that starts with the position at a level. A call that a tail call has replaced has none. */
    public LuaError error(int level, String message) {
        boolean replaced = level > 1 && thread.frame(level - 1) != null && thread.frame(level - 1).tailCalled;
        return replaced ? LuaError.of(message) : thread.error(level, message);
    }

    public LuaError badArgument(int index, String problem) {
        Origin origin =
                thread.frame(1) == null ? Origin.UNKNOWN : thread.frame(1).origin(0);
        int shown = origin.kind().equals(Origin.METHOD) ? index - 1 : index;
        return error(
                shown < index && shown == 0
                        ? "calling '" + origin.name() + "' on bad self (" + problem + ")"
                        : "bad argument #" + shown + " to '" + origin.name() + "' (" + problem + ")");
    }

    public void check(boolean condition, int index, String problem) {
        if (!condition) {
            throw badArgument(index, problem);
        }
    }

    private <V extends LuaValue> V required(V value, int index, String type) {
        if (value == null) {
            throw badArgument(
                    index, type + " expected, got " + (index > count ? "no value" : LuaValue.typeOf(get(index))));
        }
        return value;
    }

    private static LuaValue caught(LuaError error) {
        if (!error.isCatchable()) {
            throw error;
        }
        return error.value();
    }

    private LuaValue handle(LuaValue error, UnaryOperator<LuaValue> handler) {
        int depth = thread.depth;
        try {
            return handler.apply(error);
        } catch (LuaError e) {
            caught(e);
            thread.depth = depth;
            return LuaString.of("error in error handling");
        }
    }
}
