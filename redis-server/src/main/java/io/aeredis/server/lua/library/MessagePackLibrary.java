package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaTable;

/** The table {@code cmsgpack}, as lua-cmsgpack 0.4.0 defines it. */
final class MessagePackLibrary {
    private MessagePackLibrary() {}

    static LuaTable open() {
        return new Library()
                .add("pack", MessagePackEncoder::pack)
                .add("unpack", call -> MessagePackDecoder.unpack(call, 0, 0))
                .add("unpack_one", call -> MessagePackDecoder.unpack(call, 1, call.integer(2, 0)))
                .add("unpack_limit", call -> MessagePackDecoder.unpack(call, call.integer(2), call.integer(3, 0)))
                .set("_NAME", "cmsgpack")
                .set("_VERSION", "lua-cmsgpack 0.4.0")
                .table();
    }
}
