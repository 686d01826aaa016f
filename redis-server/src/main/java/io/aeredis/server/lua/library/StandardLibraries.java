package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.lua.vm.Metamethod;
import java.util.function.DoubleSupplier;

/** All that a script finds in its globals, but for what its host adds. */
public final class StandardLibraries {
    private StandardLibraries() {}

    /** Puts the libraries into a state's globals. The clock gives {@code os.clock} its seconds. */
    public static void open(Lua lua, DoubleSupplier clock) {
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
}
