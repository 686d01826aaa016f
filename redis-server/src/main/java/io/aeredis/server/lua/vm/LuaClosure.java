package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import java.util.Arrays;
import java.util.function.Consumer;

/** A function written in Lua, with the variables that it has captured and its table of globals. */
public final class LuaClosure extends LuaFunction {
    private static final int BYTES_PER_INSTRUCTION = 96;

    final Prototype prototype;
    final Cell[] upvalues;

    /** Only a chunk's own function counts the size of the code, which all its closures share. */
    private final long codeBytes;

    private LuaTable environment;

    LuaClosure(Prototype prototype, Cell[] upvalues, LuaTable environment) {
        this.prototype = prototype;
        this.upvalues = upvalues;
        this.environment = environment;
        this.codeBytes = 0;
    }

    LuaClosure(Prototype chunk, LuaTable environment) {
        this.prototype = chunk;
        this.upvalues = new Cell[0];
        this.environment = environment;
        this.codeBytes = BYTES_PER_INSTRUCTION * instructionCount(chunk);
    }

    public LuaTable environment() {
        return environment;
    }

    public void setEnvironment(LuaTable environment) {
        this.environment = environment;
    }

    @Override
    public long ownBytes() {
        return 48 + 4L * upvalues.length + codeBytes;
    }

    @Override
    public void forEachReference(Consumer<LuaValue> taker) {
        taker.accept(environment);
        Arrays.stream(upvalues).forEach(taker);
    }

    private static long instructionCount(Prototype prototype) {
        return prototype.code.length
                + prototype.inner.stream()
                        .mapToLong(LuaClosure::instructionCount)
                        .sum();
    }
}
