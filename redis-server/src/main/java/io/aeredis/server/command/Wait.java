package io.aeredis.server.command;

import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.LongDouble;
import io.aeredis.server.client.Reply;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a blocked command waits for. It is run again, with its arguments as they are then, when one of the keys changes
 * and holds a value of the type. If the time runs out first, {@code onTimeout} writes the reply.
 *
 * @param timeoutMillis how long to wait; 0 for ever
 * @param wakesWhenGone whether it is also run again when a key is deleted or gets another type
 */
public record Wait(
        List<Slice> keys,
        Class<? extends Value> type,
        long timeoutMillis,
        boolean wakesWhenGone,
        Consumer<Reply> onTimeout) {
    private static final String OUT_OF_RANGE = "timeout is out of range";

    /** Waits for keys, and replies with a nil array if the time runs out. */
    public Wait(List<Slice> keys, Class<? extends Value> type, long timeoutMillis, boolean wakesWhenGone) {
        this(keys, type, timeoutMillis, wakesWhenGone, Reply::nilArray);
    }

    /** Waits for no key. Whoever ends the wait early, without an error, gets the same reply written. */
    public static Wait untilUnblocked(long timeoutMillis, Consumer<Reply> reply) {
        return new Wait(List.of(), Value.class, timeoutMillis, false, reply);
    }

    /** Reads a timeout given in seconds, with any fraction, as milliseconds. */
    public static long readSeconds(Call call, int index) {
        LongDouble millis = Arguments.parseLongDouble(call.arg(index), "timeout is not a float or out of range")
                .times(1000);
        if (!millis.isFinite()) {
            return checked(call, millis.signum() * Long.MAX_VALUE);
        }
        BigInteger whole =
                millis.toBigDecimal().setScale(0, RoundingMode.CEILING).toBigInteger();
        return checked(call, whole.bitLength() < Long.SIZE ? whole.longValue() : whole.signum() * Long.MAX_VALUE);
    }

    public static long readMillis(Call call, int index) {
        return checked(call, call.args().integer(index, "timeout is not an integer or out of range"));
    }

    private static long checked(Call call, long millis) {
        if (millis < 0) {
            throw ReplyError.of("timeout is negative");
        }
        if (millis > Long.MAX_VALUE - call.now()) {
            throw ReplyError.of(OUT_OF_RANGE);
        }
        return millis;
    }
}
