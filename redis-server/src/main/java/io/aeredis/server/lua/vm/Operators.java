package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;

/** What operators do beyond plain numbers and tables: coercion, metamethods and errors. */
final class Operators {
    private static final int MAX_HANDLER_CHAIN = 100;

    private final LuaThread thread;
    private final Lua lua;

    Operators(LuaThread thread) {
        this.thread = thread;
        this.lua = thread.lua;
    }

    static double modulo(double dividend, double divisor) {
        return dividend - Math.floor(dividend / divisor) * divisor;
    }

    LuaValue calculate(Metamethod operation, LuaValue left, LuaValue right) {
        LuaNumber x = LuaValue.asNumber(left);
        LuaNumber y = LuaValue.asNumber(right);
        if (x != null && y != null) {
            return new LuaNumber(calculate(operation, x.value(), y.value()));
        }
        LuaValue handler = handlerOfEither(left, right, operation);
        if (handler == null) {
            throw x == null
                    ? typeError("perform arithmetic on", left, 0)
                    : typeError("perform arithmetic on", right, 1);
        }
        return thread.call(handler, left, right);
    }

    private static double calculate(Metamethod operation, double x, double y) {
        return switch (operation) {
            case ADD -> x + y;
            case SUB -> x - y;
            case MUL -> x * y;
            case DIV -> x / y;
            case MOD -> modulo(x, y);
            case POW -> LuaNumber.power(x, y);
            default -> -x;
        };
    }

    LuaValue length(LuaValue value) {
        LuaValue handler = lua.metamethod(value, Metamethod.LEN);
        if (handler == null) {
            throw typeError("get length of", value, 0);
        }
        return thread.call(handler, value);
    }

    /** Joins the values in some slots, from the right, each run of strings and numbers in one go. */
    LuaValue concatenate(int first, int count) {
        ValueStack stack = thread.stack;
        int last = first + count - 1;
        while (last > first) {
            int from = last + 1;
            while (from > first && isText(from - 1)) {
                from--;
            }
            if (from < last) {
                stack.set(from, join(from, last));
                last = from;
            } else {
                last--;
                stack.set(last, concatenateByHandler(last, last - first));
            }
        }
        return stack.get(first);
    }

    private boolean isText(int slot) {
        LuaValue value = thread.stack.object(slot);
        return value instanceof LuaString || value instanceof LuaNumber || !Double.isNaN(thread.stack.numbers[slot]);
    }

    private LuaString join(int from, int last) {
        ValueStack stack = thread.stack;
        long length = 0;
        for (int slot = from; slot <= last; slot++) {
            LuaString part = LuaValue.asString(stack.get(slot));
            stack.set(slot, part);
            length += part.length();
        }
        byte[] joined = lua.allocate(length);
        int at = 0;
        for (int slot = from; slot <= last; slot++) {
            byte[] part = ((LuaString) stack.objects[slot]).bytes();
            System.arraycopy(part, 0, joined, at, part.length);
            at += part.length;
        }
        return new LuaString(joined);
    }

    private LuaValue concatenateByHandler(int slot, int operand) {
        LuaValue left = thread.stack.get(slot);
        LuaValue right = thread.stack.get(slot + 1);
        LuaValue handler = handlerOfEither(left, right, Metamethod.CONCAT);
        if (handler == null) {
            throw isText(slot) ? typeError("concatenate", right, operand + 1) : typeError("concatenate", left, operand);
        }
        return thread.call(handler, left, right);
    }

    boolean areEqual(LuaValue left, LuaValue right) {
        if (left instanceof LuaString text) {
            lua.spend(text.length());
            return text.equals(right);
        }
        if (left == null || left.equals(right)) {
            return left != null || right == null;
        }
        LuaValue handler = sharedHandler(left, right, Metamethod.EQ);
        return handler != null && LuaValue.isTrue(thread.call(handler, left, right));
    }

    boolean isLess(LuaValue left, LuaValue right, boolean orEqual) {
        if (left instanceof LuaNumber x && right instanceof LuaNumber y) {
            return orEqual ? x.value() <= y.value() : x.value() < y.value();
        }
        if (left instanceof LuaString x && right instanceof LuaString y) {
            lua.spend(x.length());
            return x.compareTo(y) < (orEqual ? 1 : 0);
        }
        LuaValue handler = sharedHandler(left, right, orEqual ? Metamethod.LE : Metamethod.LT);
        if (handler != null) {
            return LuaValue.isTrue(thread.call(handler, left, right));
        }
        if (orEqual && sharedHandler(left, right, Metamethod.LT) != null) {
            return !isLess(right, left, false);
        }
        String first = LuaValue.typeOf(left);
        String second = LuaValue.typeOf(right);
        throw thread.error(
                0,
                "attempt to compare "
                        + (first.equals(second) ? "two " + first + " values" : first + " with " + second));
    }

    LuaValue index(LuaValue subject, LuaValue key) {
        LuaValue current = subject;
        for (int hops = 0; hops < MAX_HANDLER_CHAIN; hops++) {
            LuaValue found = current instanceof LuaTable table ? table.get(key) : null;
            LuaValue handler = found == null ? lua.metamethod(current, Metamethod.INDEX) : null;
            if (handler == null) {
                requireTable(current, hops);
                return found;
            }
            if (handler instanceof LuaFunction) {
                return thread.call(handler, current, key);
            }
            current = handler;
        }
        throw thread.error(0, "loop in gettable");
    }

    void store(LuaValue subject, LuaValue key, LuaValue value) {
        LuaValue current = subject;
        for (int hops = 0; hops < MAX_HANDLER_CHAIN; hops++) {
            LuaValue handler = lua.metamethod(current, Metamethod.NEWINDEX);
            if (handler == null || (current instanceof LuaTable table && table.get(key) != null)) {
                storeRaw(requireTable(current, hops), key, value);
                return;
            }
            if (handler instanceof LuaFunction) {
                thread.call(handler, current, key, value);
                return;
            }
            current = handler;
        }
        throw thread.error(0, "loop in settable");
    }

    void storeRaw(LuaTable table, LuaValue key, LuaValue value) {
        requireWritable(table);
        if (key == null || (key instanceof LuaNumber number && Double.isNaN(number.value()))) {
            throw thread.error(0, "table index is " + (key == null ? "nil" : "NaN"));
        }
        table.put(key, value);
    }

    void requireWritable(LuaTable table) {
        if (table.isReadOnly()) {
            throw thread.error(0, "Attempt to modify a readonly table");
        }
    }

    LuaError typeError(String action, LuaValue value, int operand) {
        Origin origin = thread.depth == 0 ? Origin.UNKNOWN : thread.frame(0).origin(operand);
        return thread.error(0, "attempt to " + action + " " + origin.describe(value));
    }

    /** Only the first value of a chain has a name in the source. */
    private LuaTable requireTable(LuaValue value, int hops) {
        if (value instanceof LuaTable table) {
            return table;
        }
        throw typeError("index", value, hops);
    }

    private LuaValue handlerOfEither(LuaValue left, LuaValue right, Metamethod event) {
        LuaValue handler = lua.metamethod(left, event);
        return handler != null ? handler : lua.metamethod(right, event);
    }

    private LuaValue sharedHandler(LuaValue left, LuaValue right, Metamethod event) {
        LuaValue handler = lua.metamethod(left, event);
        boolean shared = handler != null
                && left.typeName().equals(LuaValue.typeOf(right))
                && handler.equals(lua.metamethod(right, event));
        return shared ? handler : null;
    }
}
