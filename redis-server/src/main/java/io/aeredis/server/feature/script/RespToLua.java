package io.aeredis.server.feature.script;

import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.Lua;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.function.Supplier;

/** Turns a command's reply, which the server has just written itself, into a Lua value. */
final class RespToLua implements WritableByteChannel {
    private static final int VALUE_BYTES_PER_BYTE = 4;
    private static final int FORMAT_LENGTH = 3;

    private final Sds reply = new Sds();
    private int at;

    /** Empties the buffer, and returns the reply that it held. */
    LuaValue take(OutputBuffer buffer, Lua lua) {
        try {
            lua.expectToAllocate(VALUE_BYTES_PER_BYTE * buffer.size());
            buffer.sendTo(this, Long.MAX_VALUE);
            at = 0;

            return read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            buffer.clear();
            reply.clear();
        }
    }

    @Override
    public int write(ByteBuffer source) {
        int count = source.remaining();
        reply.resize(reply.length() + count);
        source.get(reply.array(), reply.length() - count, count);
        return count;
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() {}

    private LuaValue read() {
        byte type = reply.array()[at++];
        return switch (type) {
            case '$' -> orFalse(bulk());
            case ':' -> new LuaNumber((double) integer());
            case '+' -> LuaTable.of(LuaReplies.STATUS, line());
            case '-' -> ScriptErrors.counted(line().toString());
            case '*', '>' -> orFalse(array(integer()));
            case '%' -> LuaTable.of(LuaReplies.MAP, pairs(this::read));
            case '~' -> LuaTable.of(LuaReplies.SET, pairs(() -> LuaBoolean.TRUE));
            case '#' -> LuaBoolean.of(line().bytes()[0] == 't');
            case ',' -> LuaTable.of(LuaReplies.DOUBLE, LuaValue.asNumber(line()));
            case '(' -> LuaTable.of(LuaReplies.BIG_NUMBER, line());
            case '=' -> verbatim(bulk());
            case '|' -> {
                array(2 * integer());
                yield read();
            }
            default -> {
                line();
                yield null;
            }
        };
    }

    private static LuaValue orFalse(LuaValue value) {
        return value == null ? LuaBoolean.FALSE : value;
    }

    private LuaString line() {
        int start = at;
        while (reply.array()[at] != '\r') {
            at++;
        }
        at += 2;
        return new LuaString(Arrays.copyOfRange(reply.array(), start, at - 2));
    }

    private long integer() {
        byte[] bytes = reply.array();
        boolean negative = bytes[at] == '-';
        long value = 0;
        for (at += negative ? 1 : 0; bytes[at] != '\r'; at++) {
            value = 10 * value + bytes[at] - '0';
        }
        at += 2;
        return negative ? -value : value;
    }

    private LuaString bulk() {
        int length = (int) integer();
        if (length < 0) {
            return null;
        }
        at += length + 2;
        return new LuaString(Arrays.copyOfRange(reply.array(), at - 2 - length, at - 2));
    }

    private LuaTable array(long count) {
        if (count < 0) {
            return null;
        }
        LuaTable array = new LuaTable((int) count, 0);
        array.putAll(1, (int) count, unused -> read());
        return array;
    }

    private LuaTable pairs(Supplier<LuaValue> values) {
        LuaTable table = new LuaTable();
        for (long left = integer(); left > 0; left--) {
            table.put(orFalse(read()), values.get());
        }
        return table;
    }

    private static LuaTable verbatim(LuaString text) {
        LuaTable parts = LuaTable.of(LuaReplies.FORMAT, text.sub(0, FORMAT_LENGTH));
        parts.put(LuaReplies.STRING, text.sub(FORMAT_LENGTH + 1, text.length()));
        return LuaTable.of(LuaReplies.VERBATIM, parts);
    }
}
