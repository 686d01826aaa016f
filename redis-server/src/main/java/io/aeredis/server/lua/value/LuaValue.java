package io.aeredis.server.lua.value;

import java.util.Locale;
import java.util.function.Consumer;

/** Any value but nil, which is null. Two values are {@linkplain #equals equal} if Lua's {@code rawequal} says so. */
public abstract class LuaValue {
    protected LuaValue() {}

    public abstract String typeName();

    public static String typeOf(LuaValue value) {
        return value == null ? "nil" : value.typeName();
    }

    public static boolean isTrue(LuaValue value) {
        return value != null && value != LuaBoolean.FALSE;
    }

    /** Returns a number, or the number that a string spells; otherwise null. */
    public static LuaNumber asNumber(LuaValue value) {
        if (value instanceof LuaNumber number) {
            return number;
        }
        return value instanceof LuaString text ? NumberText.parse(text.view()) : null;
    }

    /** Returns a string, or the spelling of a number; otherwise null. */
    public static LuaString asString(LuaValue value) {
        if (value instanceof LuaString text) {
            return text;
        }
        return value instanceof LuaNumber number ? NumberText.spell(number.value()) : null;
    }

    /** Returns roughly how many bytes the value takes, without those that it refers to. */
    public long ownBytes() {
        return 24;
    }

    /** Hands over the values that this one keeps alive; nil may be among them. */
    public void forEachReference(Consumer<LuaValue> taker) {}

    /** Returns what {@code tostring} does without a metatable. */
    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s: 0x%012x", typeName(), System.identityHashCode(this));
    }
}
