package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaValue;

/** How the source names a value, as in "local 'x'". */
record Origin(String kind, String name) {
    static final Origin UNKNOWN = new Origin("", "?");
    static final String METHOD = "method";

    /** Returns the words for a value of the wrong type. */
    String describe(LuaValue value) {
        String typed = "a " + LuaValue.typeOf(value) + " value";
        return kind.isEmpty() ? typed : kind + " '" + name + "' (" + typed + ")";
    }
}
