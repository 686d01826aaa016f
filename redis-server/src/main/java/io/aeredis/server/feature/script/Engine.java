package io.aeredis.server.feature.script;

import io.aeredis.ae.Clock;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.lua.library.BaseLibrary;
import io.aeredis.server.lua.library.Library;
import io.aeredis.server.lua.library.StandardLibraries;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.spi.FeatureContext;

/** A Lua state with the {@code redis} table. Scripts share one, and functions another. */
final class Engine {
    final Lua lua;
    final Digests digests = new Digests();
    final RedisTable redis;

    private final LuaString keysName = LuaString.of("KEYS");
    private final LuaString argumentsName = LuaString.of("ARGV");

    Engine(FeatureContext context, Runner runner) {
        lua = new Lua(runner.watchdog);
        redis = new RedisTable(runner, context.log(), digests);
        Clock clock = context.loop().clock();
        long startNanos = clock.monotonicNanos();
        StandardLibraries.open(lua, () -> (double) (clock.monotonicNanos() - startNanos) / 1e9);
        new Library(lua.globals()).add("pcall", call -> BaseLibrary.protectedCall(call, ScriptErrors::unwrapped));
    }

    /** Makes a table read-only, and reading a name that it lacks an error. */
    static LuaTable seal(LuaTable table) {
        table.setMetatable(new Library()
                .add("__index", call -> {
                    LuaString name = LuaValue.asString(call.get(2));
                    throw call.error(
                            name == null
                                    ? "Second argument to luaProtectedTableError must be a string or number"
                                    : "Script attempted to access nonexistent global variable '" + name + "'");
                })
                .table());
        table.freeze();
        return table;
    }

    Engine forScripts() {
        return sealWith(redis.forRunning()
                .add("replicate_commands", call -> call.returns(true))
                // Outside a debugger, Redis's do nothing either.
                .add("breakpoint", call -> call.returns(false))
                .add("debug", call -> {}));
    }

    Engine forFunctions() {
        return sealWith(redis.forRunning());
    }

    /** Compiles source, without its shebang. A fault is a reply error that starts with the given words. */
    LuaFunction compile(Slice source, String chunk, LuaTable environment, String complaint) {
        try {
            return lua.compile(Shebang.body(source), chunk, environment);
        } catch (LuaError e) {
            throw ReplyError.of(complaint + e.getMessage());
        }
    }

    void setArguments(LuaTable keys, LuaTable arguments) {
        lua.globals().put(keysName, keys);
        lua.globals().put(argumentsName, arguments);
    }

    private Engine sealWith(Library redisTable) {
        lua.globals().put("redis", redisTable.table());
        lua.stringMetatable().freeze();
        seal(lua.globals());
        return this;
    }
}
