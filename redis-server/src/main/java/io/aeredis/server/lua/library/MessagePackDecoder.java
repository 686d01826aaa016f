package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.ArrayList;
import java.util.List;

/** Reads MessagePack values. Like lua-cmsgpack, it knows no binary and no extension types. */
final class MessagePackDecoder {
    private static final int MAX_DEPTH = 4000;
    private static final int BYTES_PER_BYTE = 16;

    private final NativeCall call;
    private final LuaString source;
    private int at;

    private MessagePackDecoder(NativeCall call, LuaString source, int offset) {
        this.call = call;
        this.source = source;
        this.at = offset;
    }

    /** With a limit or an offset, the values come after the offset of the rest, which is -1 at the end. */
    static void unpack(NativeCall call, int limit, int offset) {
        LuaString source = call.string(1);
        if (offset < 0 || limit < 0) {
            // The message of lua-cmsgpack, too, gives the length as the limit.
            throw call.error(
                    "Invalid request to unpack with offset of " + offset + " and limit of " + source.length() + ".");
        }
        if (offset > source.length()) {
            throw call.error("Start offset " + offset + " greater than input length " + source.length() + ".");
        }
        boolean all = limit == 0 && offset == 0;
        call.lua().expectToAllocate(all ? (long) BYTES_PER_BYTE * source.length() : 0);
        MessagePackDecoder decoder = new MessagePackDecoder(call, source, offset);
        List<LuaValue> values = new ArrayList<>();
        while (decoder.at < source.length() && (all || values.size() < limit)) {
            decoder.requireRoom(values.size() < NativeCall.MAX_RESULTS);
            values.add(decoder.read(0));
        }
        if (!all) {
            call.returns(decoder.at == source.length() ? -1 : decoder.at);
        }
        call.returnsAll(values);
    }

    private void requireRoom(boolean hasRoom) {
        if (!hasRoom) {
            throw call.error(
                    "stack overflow (too many return values at once; use unpack_one or unpack_limit instead.)");
        }
    }

    private LuaValue read(int depth) {
        call.lua().step();
        requireRoom(depth < MAX_DEPTH);
        int code = (int) unsigned(1);
        if (code < 0x80 || code >= 0xe0) {
            return new LuaNumber((byte) code);
        }
        if (code < 0xa0) {
            return code < 0x90 ? readMap(code & 0xf, depth) : readArray(code & 0xf, depth);
        }
        return switch (code < 0xc0 ? 0xa0 : code) {
            case 0xa0 -> readString(code & 0x1f);
            case 0xc0 -> null;
            case 0xc2, 0xc3 -> LuaBoolean.of(code == 0xc3);
            case 0xca -> new LuaNumber(Float.intBitsToFloat((int) unsigned(Float.BYTES)));
            case 0xcb -> new LuaNumber(Double.longBitsToDouble(unsigned(Double.BYTES)));
            case 0xcc, 0xcd, 0xce, 0xcf -> new LuaNumber(LuaNumber.unsigned(unsigned(1 << (code - 0xcc))));
            case 0xd0, 0xd1, 0xd2, 0xd3 -> new LuaNumber((double) signed(1 << (code - 0xd0)));
            case 0xd9, 0xda, 0xdb -> readString(unsigned(1 << (code - 0xd9)));
            case 0xdc, 0xdd -> readArray(unsigned(2 << (code - 0xdc)), depth);
            case 0xde, 0xdf -> readMap(unsigned(2 << (code - 0xde)), depth);
            default -> throw call.error("Bad data format in input.");
        };
    }

    /** Passes over so many bytes, and returns where they start. */
    private int take(long count) {
        if (count > source.length() - at) {
            throw call.error("Missing bytes in input.");
        }
        at += (int) count;
        return at - (int) count;
    }

    private long unsigned(int size) {
        long value = 0;
        for (int i = take(size); i < at; i++) {
            value = value << Byte.SIZE | (source.bytes()[i] & 0xff);
        }
        return value;
    }

    private long signed(int size) {
        int unused = Long.SIZE - Byte.SIZE * size;
        return unsigned(size) << unused >> unused;
    }

    private LuaString readString(long length) {
        return source.sub(take(length), at);
    }

    private LuaTable readArray(long count, int depth) {
        LuaTable array = new LuaTable();
        for (long key = 1; key <= count; key++) {
            array.put((int) key, read(depth + 1));
        }
        return array;
    }

    private LuaTable readMap(long count, int depth) {
        LuaTable map = new LuaTable();
        for (long i = 0; i < count; i++) {
            call.storeRaw(map, read(depth + 1), read(depth + 1));
        }
        return map;
    }
}
