package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.HexFormat;
import java.util.function.IntBinaryOperator;

/** The table {@code bit}, as LuaBitOp defines it: operations on signed 32-bit integers. */
final class BitLibrary {
    /** Adding this rounds a number, and leaves its low 32 bits in those of the sum. */
    private static final double ROUNDER = 0x1.8p52;

    private static final int HEX_DIGITS = 8;

    private BitLibrary() {}

    static LuaTable open() {
        return new Library()
                .add("tobit", call -> call.returns(bits(call, 1)))
                .add("bnot", call -> call.returns(~bits(call, 1)))
                .add("bswap", call -> call.returns(Integer.reverseBytes(bits(call, 1))))
                .add("band", call -> fold(call, (x, y) -> x & y))
                .add("bor", call -> fold(call, (x, y) -> x | y))
                .add("bxor", call -> fold(call, (x, y) -> x ^ y))
                .add("lshift", call -> call.returns(bits(call, 1) << bits(call, 2)))
                .add("rshift", call -> call.returns(bits(call, 1) >>> bits(call, 2)))
                .add("arshift", call -> call.returns(bits(call, 1) >> bits(call, 2)))
                .add("rol", call -> call.returns(Integer.rotateLeft(bits(call, 1), bits(call, 2))))
                .add("ror", call -> call.returns(Integer.rotateRight(bits(call, 1), bits(call, 2))))
                .add("tohex", BitLibrary::toHex)
                .table();
    }

    private static int bits(NativeCall call, int index) {
        return (int) Double.doubleToRawLongBits(call.number(index) + ROUNDER);
    }

    private static void fold(NativeCall call, IntBinaryOperator operation) {
        int result = bits(call, 1);
        for (int i = 2; i <= call.count(); i++) {
            result = operation.applyAsInt(result, bits(call, i));
        }
        call.returns(result);
    }

    private static void toHex(NativeCall call) {
        long digits = call.count() < 2 ? HEX_DIGITS : bits(call, 2);
        HexFormat format = digits < 0 ? HexFormat.of().withUpperCase() : HexFormat.of();
        call.returns(format.toHexDigits(bits(call, 1), (int) Math.min(Math.abs(digits), HEX_DIGITS)));
    }
}
