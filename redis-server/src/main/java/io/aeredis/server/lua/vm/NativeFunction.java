package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaValue;
import java.util.function.Consumer;

/** A function written in Java. */
public final class NativeFunction extends LuaFunction {
    final Consumer<NativeCall> body;

    private final LuaValue kept;

    public NativeFunction(Consumer<NativeCall> body) {
        this(body, null);
    }

    /** Creates a function that keeps a value alive, which then counts towards the script's memory. */
    public NativeFunction(Consumer<NativeCall> body, LuaValue kept) {
        this.body = body;
        this.kept = kept;
    }

    @Override
    public void forEachReference(Consumer<LuaValue> taker) {
        taker.accept(kept);
    }
}
