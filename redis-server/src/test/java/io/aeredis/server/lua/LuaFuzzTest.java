package io.aeredis.server.lua;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.fuzz.Fuzz;
import io.aeredis.server.lua.library.StandardLibraries;
import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.lua.vm.LuaClosure;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A Java exception is not caught by pcall, so each of these also shows that only Lua's errors are thrown. */
class LuaFuzzTest {
    private static final String TOO_SLOW = "too slow";

    private static final String PRELUDE = """
            local input = ...
            local function same(a, b)
              if type(a) ~= 'table' or type(b) ~= 'table' then return a == b or (a ~= a and b ~= b) end
              for k, v in pairs(a) do if not same(v, b[k]) then return false end end
              for k in pairs(b) do if a[k] == nil then return false end end
              return true
            end
            """;

    /** The limits of nesting are made for the stack of the server's thread. */
    private static final long STACK_BYTES = 16L << 20;

    private static final List<String> PROGRAMS = List.of("""
            local a, b = 1, 0x1f a, b = b, a return -a ^ 2 % 3, a .. b, #'x' <= 2.5e1, not a and b or nil
            local function f(n, ...) if n < 1 then return select('#', ...) elseif n then return f(n - 1, \
            n, ...) end end return f(5)
            local t = {1, 2; x = 3, ['y'] = {}} for k, v in pairs(t) do t[k] = v end for i = 3, 1, -1 do \
            t[i] = i end return unpack(t, 1, 3)
            local n = 0 repeat local m = n n = n + 1 until (function() return m > 2 end)() while n do do \
            break end end --[==[ c ]==]
            local t = setmetatable({}, {__index = function(_, k) return k end, __call = rawequal}) \
            function t:m() return self.a end return t:m(), t()
            local c = coroutine.wrap(function(a) for i = 1, 3 do a = coroutine.yield(a, i) end end) \
            return c(1), c(2), pcall(error, {}, 2)
            return ('%5.2f %-3d %q %s %x %c %g'):format(1.5, 2, "a\\n\\065", [[b]], 255, 65, 1e9), \
            ('abc'):rep(2):sub(2, -2):byte(1, 2)
            local t = {3, 1, 2} table.sort(t, function(a, b) return a > b end) table.insert(t, 2, 9) \
            table.remove(t, 1) return table.concat(t, ',', 1, 2)
            return tonumber('11', 2), math.random(1, 5), math.ldexp(1, 3), bit.tohex(bit.rol(1, 4), 2), \
            string.char(65), select(-1, 1, 2)
            return xpcall(loadstring('return x + 1'), tostring), getfenv(1), ('a.b'):find('.', 2, true), \
            ('ab'):gsub('%w', '%0', 1)
            cjson.encode_sparse_array(true, 2, 3) cjson.encode_max_depth(5) return cjson.encode({[9] = \
            1}), cmsgpack.unpack_limit('abc', 1, 1)
            return struct.unpack('>I2c0', struct.pack('>I2c0', 2, 'ab'), 1), \
            cmsgpack.unpack_one(cmsgpack.pack(1, {2}), 1)
            """.split("\n"));

    private int polls;

    @Test
    void sourceIsRefusedWithItsPlaceOrRuns() {
        List<String> tokens =
                words("( ) { } [ ] [[ ]] -- ... .. , ; = - # ' \\ \n nil 0/0 1/0 {} _end_ _function()_ _local_"
                        + " _return_ _break_ _do_ _not_ _and_ _or_ f() a t");
        onLargeStack(new Fuzz(PROGRAMS, tokens), 2000, (input, random) -> {
            Lua lua = newState();
            LuaClosure program;
            try {
                program = compile(lua, input);
            } catch (LuaError refused) {
                assertTrue(refused.getMessage().startsWith("fuzz:"), refused.getMessage());
                return false;
            }
            try {
                lua.run(program);
            } catch (Lua.Failure scriptsOwn) {
                polls = 0;
                assertEquals(LuaString.of("ab"), lua.run(compile(lua, "local a = {'a'} return a[1] .. 'b'")));
            }
            return true;
        });
    }

    @Test
    void thePatternFunctionsAgree() {
        List<String> patterns = words("^(%a+)_*=_*(%d-)$ %b()%f[%w]. [^%s,]+()[a-c%]]? ((.)%2)x*%.%z? (%u%l*)[]-]%p+");
        holds(3000, patterns, words("% ( ) () [ ] ^ $ * + - ? . %b %f %1 %0 [^"), """
                local subject = 'Key = 12, (a(b)c)word aax. Ab-!\\0' .. input:sub(1, 20)
                assert(loadstring('return ' .. ('%q'):format(subject))() == subject, 'quoted')
                assert(subject:find((subject:gsub('%p', '%%%0'):gsub('%z', '%%z'))) == 1, 'escaped')
                local matched, first = pcall(string.match, subject, input)
                local replaced, copy, count = pcall(string.gsub, subject, input, '%0')
                if not (matched and replaced) then return false end
                assert(copy == subject and (count > 0) == (first ~= nil), 'gsub')
                -- Without these, find looks for plain text. A pattern ends at a zero byte.
                if input:find('^[^%z]*[%^$*+?.(%[%%-]') then
                  local from, to, capture = subject:find(input)
                  assert(first == (from and (capture or subject:sub(from, to))), 'find')
                end
                if input:sub(1, 1) ~= '^' then assert(subject:gmatch(input)() == first, 'gmatch') end
                return true""");
    }

    @Test
    void jsonSurvivesARoundTrip() {
        List<String> documents = List.of(
                "{\"a\": [1, -2.5e3, true, null], \"b\": {\"c\": \"x\\n\\u00e9\\ud83d\\ude00\\/\"}}",
                "[[], {}, \"\", 0.1, false]");
        holds(10_000, documents, words("[ ] { } , : \" \\ \\u \\ud800 - . e 0x null nan inf _"), """
                local ok, value = pcall(cjson.decode, input)
                if not ok then return false end
                local encoded, text = pcall(cjson.encode, value)
                if not encoded then return assert(text:find('must not be NaN or Inf'), text) and false end
                -- Encoding keeps 14 digits, so only the second trip is exact.
                local rounded = cjson.decode(text)
                assert(input:find(('%d%.?'):rep(14)) or input:find('e%-3') or same(value, rounded), 'first trip')
                return assert(same(rounded, cjson.decode(cjson.encode(rounded))), 'second trip')""");
    }

    @Test
    void messagePackSurvivesARoundTrip() {
        List<String> documents = List.of(
                bytes("9501ffa3616263c3cb3ff8000000000000"),
                bytes("82a161dc0002cc80d1ff00a162de0001d90178ca3fc00000"),
                bytes("dd00000003cf0000000100000000d3ffffffff00000000db0000000161"));
        List<String> tokens = words("91 81 c0 c1 c4 cf d3 dbffffffff dd7fffffff dfffffffff cb7ff8000000000000");
        holds(10_000, documents, tokens.stream().map(LuaFuzzTest::bytes).toList(), """
                -- Packing cuts off what is nested deeply, and tables as keys cannot be compared.
                local function plain(value, depth)
                  for k, v in pairs(type(value) == 'table' and value or {}) do
                    if depth > 14 or type(k) == 'table' or not plain(v, depth + 1) then return false end
                  end
                  return true
                end
                local ok, offset, value = pcall(cmsgpack.unpack_one, input)
                if not ok or input == '' then return false end
                local used = offset < 0 and input or input:sub(1, offset)
                assert(#used == 1 or not pcall(cmsgpack.unpack, used:sub(1, -2)), 'cut short')
                if plain(value, 0) then
                  assert(same(value, cmsgpack.unpack(used)), 'alone')
                  assert(same(value, cmsgpack.unpack(cmsgpack.pack(value))), 'round trip')
                end
                return true""");
    }

    @Test
    void whatAStructFormatUnpacksItPacksAgain() {
        holds(
                10_000,
                words(">bBhH<i4I2 !4_bxi2dc3 <fsBc0l !8>LTi1c2"),
                words("! < > = x c c0 s i I 0 1 3 8 9 _ d"),
                """
                local data = ('\\3\\0\\0\\0\\1\\2\\0\\0'):rep(20)
                local values = {pcall(struct.unpack, input, data)}
                local sized, size = pcall(struct.size, input)
                if not table.remove(values, 1) then return false end
                local after = table.remove(values)
                assert(after <= #data + 1 and (not sized or size == after - 1), 'size')
                -- Unpacking c0 uses up the number before it, which packing would need.
                if input:find('c0') then return true end
                local again = {struct.unpack(input, struct.pack(input, unpack(values)))}
                return assert(table.remove(again) == after and same(values, again), 'round trip')""");
    }

    /** The property is a script that fails an assertion, or returns whether its input was accepted. */
    private void holds(int inputsPerRound, List<String> samples, List<String> tokens, String property) {
        Lua lua = newState();
        LuaClosure check = compile(lua, PRELUDE + property);
        onLargeStack(new Fuzz(samples, tokens), inputsPerRound, (input, random) -> {
            polls = 0;
            try {
                return LuaBoolean.TRUE.equals(lua.run(check, LuaString.of(input)));
            } catch (Lua.Failure failure) {
                if (!failure.getMessage().equals(TOO_SLOW)) {
                    throw failure;
                }
                return false;
            }
        });
    }

    private static void onLargeStack(Fuzz fuzz, int inputsPerRound, Fuzz.Property property) {
        CompletableFuture.runAsync(
                        () -> fuzz.run(inputsPerRound, property),
                        work -> new Thread(null, work, "fuzz", STACK_BYTES).start())
                .join();
    }

    private Lua newState() {
        polls = 0;
        Lua lua = new Lua(new Lua.Host() {
            @Override
            public void poll() {
                if (++polls > 10) {
                    throw LuaError.fatal(LuaString.of(TOO_SLOW));
                }
            }

            @Override
            public long memoryLimitBytes() {
                return 8 << 20;
            }
        });
        StandardLibraries.open(lua, () -> 0);
        return lua;
    }

    private static LuaClosure compile(Lua lua, String source) {
        return lua.compile(Slice.of(source), "=fuzz", lua.globals());
    }

    /** An underscore stands for a space within a word. */
    private static List<String> words(String text) {
        return Stream.of(text.split(" ")).map(word -> word.replace('_', ' ')).toList();
    }

    private static String bytes(String hex) {
        return new LuaString(HexFormat.of().parseHex(hex)).toString();
    }
}
