package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaValue;
import java.util.function.Consumer;

/** The home of a variable that closures share. It stands in the variable's register, and scripts never see it. */
final class Cell extends LuaValue {
    LuaValue content;

    Cell(LuaValue content) {
        this.content = content;
    }

    @Override
    public String typeName() {
        return "cell";
    }

    @Override
    public void forEachReference(Consumer<LuaValue> taker) {
        taker.accept(content);
    }
}
