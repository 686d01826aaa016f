package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.NativeCall;
import io.aeredis.server.lua.vm.NativeFunction;
import java.util.function.Consumer;

/** Fills a table with native functions. */
public record Library(LuaTable table) {
    public Library() {
        this(new LuaTable());
    }

    public Library add(String name, Consumer<NativeCall> body) {
        return set(name, new NativeFunction(body));
    }

    public Library set(String name, LuaValue value) {
        table.put(name, value);
        return this;
    }

    public Library set(String name, double number) {
        return set(name, new LuaNumber(number));
    }

    public Library set(String name, String text) {
        return set(name, LuaString.of(text));
    }
}
