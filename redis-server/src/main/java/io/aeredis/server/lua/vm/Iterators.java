package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;

/** The functions behind {@code pairs} and {@code ipairs}, which for loops know by sight. */
public final class Iterators {
    public static final NativeFunction NEXT = new NativeFunction(Iterators::next);
    public static final NativeFunction NEXT_ELEMENT = new NativeFunction(Iterators::nextElement);

    private Iterators() {}

    private static void next(NativeCall call) {
        LuaTable table = call.table(1);
        LuaValue key = call.get(2);
        int from = key == null ? 0 : table.cursorOf(key);
        if (key != null && from == 0) {
            throw LuaError.of("invalid key to 'next'");
        }
        int cursor = table.next(from);
        if (cursor == 0) {
            call.returnsNil();
        } else {
            call.returns(table.key(cursor)).returns(table.value(cursor));
        }
    }

    private static void nextElement(NativeCall call) {
        int key = call.integer(2) + 1;
        LuaValue value = call.table(1).get(key);
        if (value != null) {
            call.returns(key).returns(value);
        }
    }
}
