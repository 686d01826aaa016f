package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaTable;

/** The keys of a table that has none but positive integers. */
record ArrayShape(int count, int largestKey) {
    /** Returns null if the table has any other key. */
    static ArrayShape of(LuaTable table) {
        int count = 0;
        int largest = 0;
        for (int cursor = table.next(0); cursor != 0; cursor = table.next(cursor)) {
            if (!(table.key(cursor) instanceof LuaNumber key) || key.value() < 1 || key.value() != (int) key.value()) {
                return null;
            }
            count++;
            largest = Math.max(largest, (int) key.value());
        }
        return new ArrayShape(count, largest);
    }
}
