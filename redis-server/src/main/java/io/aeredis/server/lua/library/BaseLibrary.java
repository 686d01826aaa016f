package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaUserdata;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.Iterators;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.lua.vm.LuaClosure;
import io.aeredis.server.lua.vm.Metamethod;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The global functions. */
public final class BaseLibrary {
    /** What compiling takes for each byte of source, at most. */
    private static final int COMPILER_BYTES_PER_BYTE = 100;

    private BaseLibrary() {}

    static Library open(Library globals) {
        return globals.set("_G", globals.table())
                .set("_VERSION", "Lua 5.1")
                .set("next", Iterators.NEXT)
                .add(
                        "pairs",
                        call -> call.returns(Iterators.NEXT)
                                .returns(call.table(1))
                                .returnsNil())
                .add(
                        "ipairs",
                        call -> call.returns(Iterators.NEXT_ELEMENT)
                                .returns(call.table(1))
                                .returns(0))
                .add("type", call -> call.returns(LuaValue.typeOf(call.any(1))))
                .add("tostring", call -> call.returns(toText(call, call.any(1))))
                .add("tonumber", call -> call.returns(toNumber(call)))
                .add("select", BaseLibrary::select)
                .add("unpack", BaseLibrary::unpack)
                .add("rawget", call -> call.returns(call.table(1).get(call.any(2))))
                .add("rawequal", call -> call.returns(areSame(call.any(1), call.any(2))))
                .add("rawset", call -> {
                    call.storeRaw(call.table(1), call.any(2), call.any(3));
                    call.returns(call.get(1));
                })
                .add("getmetatable", BaseLibrary::getMetatable)
                .add("setmetatable", BaseLibrary::setMetatable)
                .add(
                        "getfenv",
                        call -> call.returns(
                                functionOf(call, 1) instanceof LuaClosure closure
                                        ? closure.environment()
                                        : globals.table()))
                .add("setfenv", BaseLibrary::setEnvironment)
                .add("newproxy", BaseLibrary::newProxy)
                .add("assert", BaseLibrary::check)
                .add("error", BaseLibrary::raise)
                .add("pcall", call -> protectedCall(call, UnaryOperator.identity()))
                .add("xpcall", call -> {
                    LuaValue handler = call.any(2);
                    call.returnsProtectedCall(0, error -> call.call(handler, error));
                })
                .add(
                        "loadstring",
                        call -> load(
                                call,
                                () -> call.string(1),
                                call.text(2, call.string(1).toString())))
                .add("load", call -> {
                    LuaFunction reader = call.function(1);
                    load(call, () -> readAll(call, reader), call.text(2, "=(load)"));
                })
                .add("gcinfo", call -> call.returns((double) (call.lua().liveBytes() >> 10)))
                .add("collectgarbage", BaseLibrary::collectGarbage);
    }

    /** Makes a protected call, and returns what the handler makes of an error. */
    public static void protectedCall(NativeCall call, UnaryOperator<LuaValue> handler) {
        call.any(1);
        call.returnsProtectedCall(call.count() - 1, handler);
    }

    private static LuaValue toText(NativeCall call, LuaValue value) {
        LuaValue handler = call.lua().metamethod(value, Metamethod.TOSTRING);
        if (handler != null) {
            return call.call(handler, value);
        }
        LuaString text = LuaValue.asString(value);
        return text != null ? text : LuaString.of(value == null ? "nil" : value.toString());
    }

    private static boolean areSame(LuaValue first, LuaValue second) {
        return first == null ? second == null : first.equals(second);
    }

    private static LuaValue toNumber(NativeCall call) {
        int base = call.integer(2, 10);
        if (base == 10) {
            call.lua().spend(call.any(1) instanceof LuaString text ? text.length() : 0);
            return LuaValue.asNumber(call.get(1));
        }
        String digits = call.string(1).toString().strip().replaceFirst(base == 16 ? "^\\+?(0[xX])?" : "^\\+", "");
        call.check(base >= Character.MIN_RADIX && base <= Character.MAX_RADIX, 2, "base out of range");
        call.lua().spend(digits.length());
        if (digits.isEmpty() || !digits.chars().allMatch(digit -> Character.digit(digit, base) >= 0)) {
            return null;
        }
        double value = 0;
        for (int i = 0; i < digits.length(); i++) {
            value = value * base + Character.digit(digits.charAt(i), base);
        }
        return new LuaNumber(Math.min(value, 0x1p64));
    }

    private static void select(NativeCall call) {
        if (call.get(1) instanceof LuaString text && text.length() > 0 && text.bytes()[0] == '#') {
            call.returns(call.count() - 1);
            return;
        }
        int given = call.integer(1);
        int skipped = given < 0 ? call.count() + given : Math.min(given, call.count());
        call.check(skipped >= 1, 1, "index out of range");
        for (int i = skipped + 1; i <= call.count(); i++) {
            call.returns(call.get(i));
        }
    }

    private static void unpack(NativeCall call) {
        LuaTable table = call.table(1);
        int first = call.integer(2, 1);
        long count = (long) call.integer(3, table.length()) - first + 1;
        if (count + call.count() > NativeCall.MAX_RESULTS) {
            throw call.error("too many results to unpack");
        }
        for (int i = 0; i < count; i++) {
            call.returns(table.get(first + i));
        }
    }

    private static void getMetatable(NativeCall call) {
        LuaValue disguise = call.lua().metamethod(call.any(1), Metamethod.METATABLE);
        call.returns(disguise != null ? disguise : call.lua().metatableOf(call.get(1)));
    }

    private static void setMetatable(NativeCall call) {
        LuaTable table = call.table(1);
        call.check(call.count() >= 2 && (call.isNil(2) || call.get(2) instanceof LuaTable), 2, "nil or table expected");
        if (call.lua().metamethod(table, Metamethod.METATABLE) != null) {
            throw call.error("cannot change a protected metatable");
        }
        call.writableTable(1).setMetatable((LuaTable) call.get(2));
        call.returns(table);
    }

    /** Returns the function that the first argument is, or names by its level. */
    private static LuaValue functionOf(NativeCall call, int defaultLevel) {
        if (call.get(1) instanceof LuaFunction function) {
            return function;
        }
        int level = call.integer(1, defaultLevel);
        call.check(level >= 0, 1, "level must be non-negative");
        call.check(call.functionAt(level) != null, 1, "invalid level");
        return call.functionAt(level);
    }

    /** Level 0, the globals of all later scripts, cannot be changed. */
    private static void setEnvironment(NativeCall call) {
        LuaTable environment = call.table(2);
        if (!(functionOf(call, -1) instanceof LuaClosure closure)) {
            throw call.error("'setfenv' cannot change environment of given object");
        }
        closure.setEnvironment(environment);
        call.returns(closure);
    }

    private static void newProxy(NativeCall call) {
        LuaValue model = call.get(1);
        LuaTable metatable = model instanceof LuaUserdata proxy ? proxy.metatable() : null;
        call.check(metatable != null || model == null || model instanceof LuaBoolean, 1, "boolean or proxy expected");
        call.returns(new LuaUserdata(model == LuaBoolean.TRUE ? new LuaTable() : metatable));
    }

    private static void check(NativeCall call) {
        if (!LuaValue.isTrue(call.any(1))) {
            throw call.error(call.text(2, "assertion failed!"));
        }
        for (int i = 1; i <= call.count(); i++) {
            call.returns(call.get(i));
        }
    }

    private static void raise(NativeCall call) {
        int level = call.integer(2, 1);
        LuaString message = LuaValue.asString(call.get(1));
        throw message != null && level > 0 ? call.error(level, message.toString()) : LuaError.of(call.get(1));
    }

    private static void load(NativeCall call, Supplier<LuaString> source, String name) {
        Lua lua = call.lua();
        LuaError failure = call.attempt(() -> {
            LuaString text = source.get();
            lua.expectToAllocate((long) COMPILER_BYTES_PER_BYTE * text.length());
            call.returns(lua.compile(text.view(), name, lua.globals()));
        });
        if (failure != null) {
            call.returnsNil().returns(failure.value());
        }
    }

    private static LuaString readAll(NativeCall call, LuaFunction reader) {
        Buffer source = new Buffer(call.lua());
        for (LuaValue piece = call.call(reader);
                piece != null && !piece.equals(LuaString.EMPTY);
                piece = call.call(reader)) {
            if (LuaValue.asString(piece) == null) {
                throw call.error("reader function must return a string");
            }
            source.add(LuaValue.asString(piece));
        }
        return source.finish();
    }

    /** The JVM collects when it sees fit, so only the count is of use. */
    private static void collectGarbage(NativeCall call) {
        String option = call.text(1, "collect");
        switch (option) {
            case "count" -> call.returns((double) call.lua().liveBytes() / 1024);
            case "step" -> call.returns(true);
            case "collect", "stop", "restart" -> call.returns(0);
            case "setpause", "setstepmul" -> call.returns(200);
            default -> throw call.badArgument(1, "invalid option '" + option + "'");
        }
    }
}
