package io.aeredis.server.command.shared;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;

/** The four ways to give a time of expiry, named as the options of SET. */
public enum ExpiryUnit {
    EX(1000, true),
    PX(1, true),
    EXAT(1000, false),
    PXAT(1, false);

    public static final String SYNTAX =
            "EX seconds | PX milliseconds | EXAT unix-time-seconds | PXAT unix-time-milliseconds";

    private static final ExpiryUnit[] ALL = values();

    private final long millis;
    private final boolean relative;

    ExpiryUnit(long millis, boolean relative) {
        this.millis = millis;
        this.relative = relative;
    }

    /** Steps over the next option and returns it if it is a unit with a value after it; else returns null. */
    public static ExpiryUnit accept(Options options) {
        for (ExpiryUnit unit : ALL) {
            if (options.accept(unit.name(), 1)) {
                return unit;
            }
        }
        return null;
    }

    /** Reads an argument in this unit as epoch milliseconds. */
    public long read(Call call, int index) {
        try {
            return Math.addExact(Math.multiplyExact(call.args().integer(index), millis), relative ? call.now() : 0);
        } catch (ArithmeticException e) {
            throw ReplyError.invalidExpireTime(call.command());
        }
    }

    /** Like {@link #read}, for an argument that must be above zero. */
    public long readPositive(Call call, int index) {
        if (call.args().integer(index) <= 0) {
            throw ReplyError.invalidExpireTime(call.command());
        }
        return read(call, index);
    }

    /** Returns a time of expiry that has not passed in this unit, rounded to the nearest. */
    public long express(long expiresAt, long now) {
        long amount = relative ? expiresAt - now : expiresAt;
        return amount / millis + (2 * (amount % millis) >= millis ? 1 : 0);
    }

    /** Like {@link #express}, rounding up as the commands on hash fields do. */
    public long expressRoundedUp(long expiresAt, long now) {
        return ((relative ? expiresAt - now : expiresAt) + millis - 1) / millis;
    }

    /** Returns what the reference calls an argument in this unit. */
    public String argumentName() {
        return (relative ? "" : "unix-time-") + (millis == 1 ? "milliseconds" : "seconds");
    }
}
