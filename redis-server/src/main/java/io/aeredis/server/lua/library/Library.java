package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.lua.vm.Metamethod;
import io.aeredis.server.lua.vm.NativeCall;
import io.aeredis.server.lua.vm.NativeFunction;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/** Fills a table with native functions. */
public record Library(LuaTable table) {
    public Library() {
        this(new LuaTable());
    }

    /** Puts all standard libraries into a state's globals. The clock gives {@code os.clock} its seconds. */
    public static void openAll(Lua lua, DoubleSupplier clock) {
        LuaTable strings = StringLibrary.open();
        lua.stringMetatable().put(Metamethod.INDEX.key(), strings);
        BaseLibrary.open(new Library(lua.globals()))
                .set("string", strings)
                .set("coroutine", CoroutineLibrary.open())
                .set("table", TableLibrary.open())
                .set("math", MathLibrary.open())
                .set("bit", BitLibrary.open())
                .set("struct", StructLibrary.open())
                .set("cjson", JsonLibrary.open())
                .set("cmsgpack", MessagePackLibrary.open())
                .set(
                        "os",
                        new Library()
                                .add("clock", call -> call.returns(clock.getAsDouble()))
                                .table());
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
