package io.aeredis.server.lua.vm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.lua.library.StandardLibraries;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LuaTest {
    private static final long LIMIT_BYTES = 8 << 20;

    private final Lua lua = new Lua(new Lua.Host() {
        private int polls;

        @Override
        public void poll() {
            if (++polls % 2000 == 0) {
                throw LuaError.fatal(LuaString.of("too slow"));
            }
        }

        @Override
        public long memoryLimitBytes() {
            return LIMIT_BYTES;
        }
    });

    @BeforeEach
    void openLibraries() {
        StandardLibraries.open(lua, () -> 0);
    }

    private LuaValue run(String source) {
        return lua.run(lua.compile(Slice.of(source), "=test", lua.globals()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "local t = {} while true do t[#t + 1] = {} end",
                "local t = {} for i = 1, 1e9 do t[i] = i end",
                "local s = 'x' while true do s = s .. s end",
                "local f while true do local g = f f = function() return g end end",
                "local t = {} while true do t[#t + 1] = coroutine.wrap(function() end) end",
                "local t = {} for i = 1, 40 do t = {t, t} end return cjson.encode(t)",
                "local s = ('x'):rep(1e5) return s:gsub('.', s)"
            })
    void allocatingWithoutEndFails(String source) {
        assertEquals(
                "not enough memory",
                assertThrows(Lua.Failure.class, () -> run(source)).getMessage());
    }

    @Test
    void garbageDoesNotCount() {
        assertEquals(new LuaNumber(1e6), run("local s for i = 1, 100 do s = ('x'):rep(1e6) end return #s"));
    }
}
