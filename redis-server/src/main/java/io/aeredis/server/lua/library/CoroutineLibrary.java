package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.LuaClosure;
import io.aeredis.server.lua.vm.LuaThread;
import io.aeredis.server.lua.vm.NativeCall;
import io.aeredis.server.lua.vm.NativeFunction;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The table {@code coroutine}. */
final class CoroutineLibrary {
    private CoroutineLibrary() {}

    static LuaTable open() {
        return new Library()
                .add("create", call -> call.returns(create(call)))
                .add("resume", CoroutineLibrary::resume)
                .add("wrap", CoroutineLibrary::wrap)
                .add("yield", NativeCall::yieldArguments)
                .add("status", call -> call.returns(statusOf(coroutine(call))))
                .add("running", call -> call.returns(call.lua().runningCoroutine()))
                .table();
    }

    private static LuaThread create(NativeCall call) {
        call.check(call.get(1) instanceof LuaClosure, 1, "Lua function expected");
        return call.lua().newCoroutine((LuaClosure) call.get(1));
    }

    private static LuaThread coroutine(NativeCall call) {
        call.check(call.get(1) instanceof LuaThread, 1, "coroutine expected");
        return (LuaThread) call.get(1);
    }

    private static String statusOf(LuaThread coroutine) {
        return coroutine.status().name().toLowerCase(Locale.ROOT);
    }

    private static List<LuaValue> run(NativeCall call, LuaThread coroutine, int firstArgument) {
        if (coroutine.status() != LuaThread.Status.SUSPENDED) {
            throw LuaError.of("cannot resume " + statusOf(coroutine) + " coroutine");
        }
        return call.lua().resume(coroutine, call.from(firstArgument));
    }

    private static void resume(NativeCall call) {
        LuaThread coroutine = coroutine(call);
        LuaError failure = call.attempt(() -> {
            List<LuaValue> values = run(call, coroutine, 2);
            call.returns(true).returnsAll(values);
        });
        if (failure != null) {
            call.returns(false).returns(failure.value());
        }
    }

    private static void wrap(NativeCall creation) {
        LuaThread coroutine = create(creation);
        Consumer<NativeCall> resumer = call -> {
            LuaError failure = call.attempt(() -> call.returnsAll(run(call, coroutine, 1)));
            if (failure != null) {
                throw failure.value() instanceof LuaString message ? call.error(message.toString()) : failure;
            }
        };
        creation.returns(new NativeFunction(resumer, coroutine));
    }
}
