package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.lua.library.Library;
import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.lua.vm.Metamethod;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Runs a library's source, which registers its functions. It sees none of the usual globals meanwhile. */
final class LibraryLoader {
    private static final String BAD_NAME = "Library names can only contain letters, numbers, or underscores(_)"
            + " and must be at least one character long";
    private static final String REGISTER = "redis.register_function";

    private final Engine engine;
    private final Watchdog watchdog;
    private final LuaTable globalsWhileLoading;

    /** The globals of all libraries: an empty table, whose metatable leads to those of loading or of running. */
    private final LuaTable environment = new LuaTable();

    private List<FunctionLibrary.Member> registered;

    LibraryLoader(Engine engine, Watchdog watchdog) {
        this.engine = engine;
        this.watchdog = watchdog;
        LuaTable redis = Engine.seal(engine.redis
                .forLoading()
                .add("register_function", this::register)
                .table());
        globalsWhileLoading = Engine.seal(new Library().set("redis", redis).table());
        environment.setMetatable(new LuaTable());
        environment.freeze();
    }

    /** Returns the name that a library's shebang gives it. */
    static String nameOf(Slice source) {
        if (!Shebang.starts(source)) {
            throw ReplyError.of("Missing library metadata");
        }
        List<String> words = Shebang.words(source, "Invalid library metadata", "Invalid library metadata");
        String name = null;
        for (String option : words.subList(1, words.size())) {
            if (!option.toLowerCase(Locale.ROOT).startsWith("name=")) {
                throw ReplyError.of("Invalid metadata value given: " + option);
            }
            if (name != null) {
                throw ReplyError.of("Invalid metadata value, name argument was given multiple times");
            }
            name = option.substring("name=".length());
        }
        if (name == null || !isName(name)) {
            throw ReplyError.of(name == null ? "Library name was not given" : BAD_NAME);
        }
        if (!words.get(0).equalsIgnoreCase("#!lua")) {
            throw ReplyError.of("Engine '" + words.get(0).substring(2) + "' not found");
        }
        return name;
    }

    FunctionLibrary load(Slice source, long limitMillis) {
        String name = nameOf(source);
        LuaFunction body = engine.compile(source, "@user_function", environment, "Error compiling function: ");
        registered = new ArrayList<>();
        environment.metatable().put(Metamethod.INDEX.key(), globalsWhileLoading);
        watchdog.beginLoading(limitMillis);
        try {
            engine.lua.run(body);
            if (registered.isEmpty()) {
                throw ReplyError.of("No functions registered");
            }
            return new FunctionLibrary(name, source.copy(), List.copyOf(registered));
        } catch (Lua.Failure failure) {
            throw ReplyError.of("Error registering functions: "
                    + ScriptErrors.reply(failure.value(), "").getMessage());
        } finally {
            registered = null;
            environment.metatable().put(Metamethod.INDEX.key(), engine.lua.globals());
        }
    }

    private static boolean isName(String name) {
        return name.matches("\\w+");
    }

    private static void require(boolean condition, String complaint) {
        if (!condition) {
            throw ScriptErrors.raise(complaint);
        }
    }

    private void register(NativeCall call) {
        require(registered != null, REGISTER + " can only be called on FUNCTION LOAD command");
        require(call.count() == 1 || call.count() == 2, "wrong number of arguments to " + REGISTER);
        if (call.count() == 2) {
            require(LuaValue.asString(call.get(1)) != null, "first argument to " + REGISTER + " must be a string");
            require(call.get(2) instanceof LuaFunction, "second argument to " + REGISTER + " must be a function");
            add(call.string(1), call.function(2), null, EnumSet.noneOf(ScriptFlag.class));
        } else {
            require(
                    call.get(1) instanceof LuaTable,
                    "calling " + REGISTER + " with a single argument is only applicable to Lua table"
                            + " (representing named arguments).");
            registerByNames(call.table(1));
        }
    }

    private void registerByNames(LuaTable options) {
        LuaString name = null;
        LuaString description = null;
        LuaFunction body = null;
        Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
        for (int cursor = options.next(0); cursor != 0; cursor = options.next(cursor)) {
            LuaString key = LuaValue.asString(options.key(cursor));
            LuaValue value = options.value(cursor);
            require(key != null, "named argument key given to " + REGISTER + " is not a string");
            switch (key.toString().toLowerCase(Locale.ROOT)) {
                case "function_name" -> name = text(value, "function_name");
                case "description" -> description = text(value, "description");
                case "flags" -> readFlags(value, flags);
                case "callback" -> {
                    require(
                            value instanceof LuaFunction,
                            "callback argument given to " + REGISTER + " must be a function");
                    body = (LuaFunction) value;
                }
                default -> throw ScriptErrors.raise("unknown argument given to " + REGISTER);
            }
        }
        require(name != null, REGISTER + " must get a function name argument");
        require(body != null, REGISTER + " must get a callback argument");
        add(name, body, description, flags);
    }

    private static LuaString text(LuaValue value, String option) {
        require(LuaValue.asString(value) != null, option + " argument given to " + REGISTER + " must be a string");
        return LuaValue.asString(value);
    }

    private static void readFlags(LuaValue value, Set<ScriptFlag> flags) {
        if (!(value instanceof LuaTable labels)) {
            throw ScriptErrors.raise("flags argument to " + REGISTER + " must be a table representing function flags");
        }
        for (int key = 1; labels.get(key) != null; key++) {
            flags.add(ScriptFlag.labelled(labels.get(key).toString().toLowerCase(Locale.ROOT))
                    .orElseThrow(() -> ScriptErrors.raise("unknown flag given")));
        }
    }

    private void add(LuaString name, LuaFunction body, LuaString description, Set<ScriptFlag> flags) {
        String text = name.toString();
        require(isName(text), BAD_NAME);
        require(
                registered.stream().noneMatch(member -> member.script().name().equalsIgnoreCase(text)),
                "Function already exists in the library");
        registered.add(new FunctionLibrary.Member(
                new Script(text, engine, body, new ScriptFlags(true, flags), true),
                Optional.ofNullable(description).map(LuaString::toString)));
    }
}
