package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaString;
import java.util.Locale;

/** The fields of a metatable that mean something. */
public enum Metamethod {
    INDEX,
    NEWINDEX,
    CALL,
    ADD,
    SUB,
    MUL,
    DIV,
    MOD,
    POW,
    UNM,
    LEN,
    CONCAT,
    EQ,
    LT,
    LE,
    TOSTRING,
    METATABLE;

    @SuppressWarnings("ImmutableEnumChecker") // It only caches its hash.
    private final LuaString key = LuaString.of("__" + name().toLowerCase(Locale.ROOT));

    public LuaString key() {
        return key;
    }
}
