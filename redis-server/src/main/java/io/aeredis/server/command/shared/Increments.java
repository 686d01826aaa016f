package io.aeredis.server.command.shared;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.LongDouble;
import io.aeredis.server.command.ReplyError;

/** The checked additions of the INCRBY and HINCRBY families. */
public final class Increments {
    private Increments() {}

    public static long add(long value, long amount) {
        try {
            return Math.addExact(value, amount);
        } catch (ArithmeticException e) {
            throw ReplyError.of("increment or decrement would overflow");
        }
    }

    /** Returns the spelling of the sum. */
    public static Slice add(LongDouble value, LongDouble amount) {
        LongDouble sum = value.plus(amount);
        if (!sum.isFinite()) {
            throw ReplyError.of("increment would produce NaN or Infinity");
        }
        return Slice.of(sum.toString());
    }
}
