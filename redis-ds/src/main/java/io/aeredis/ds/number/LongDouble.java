package io.aeredis.ds.number;

import io.aeredis.ds.bytes.Slice;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Optional;

/**
 * The 80-bit {@code long double} of x86, in which Redis computes INCRBYFLOAT. Its eleven extra bits are why 0.1 + 0.2
 * prints as 0.3. A finite value is {@code significand} times two to the power of {@code exponent}.
 */
public final class LongDouble {
    private static final int PRECISION = 64;
    private static final int MAX_MAGNITUDE_BITS = 16384;
    private static final int SMALLEST_EXPONENT = -16445;
    private static final int MAX_TEXT_LENGTH = 5119;
    private static final int MAX_WRITTEN_EXPONENT = 40_000;
    private static final int PRINTED_DECIMALS = 17;
    private static final int INFINITE = Integer.MAX_VALUE;

    public static final LongDouble ZERO = new LongDouble(BigInteger.ZERO, 0);

    private final BigInteger significand;
    private final int exponent;

    private LongDouble(BigInteger significand, int exponent) {
        this.significand = significand;
        this.exponent = exponent;
    }

    /** Returns the number, or nothing if the text is none or is out of range. Infinity itself is in range. */
    public static Optional<LongDouble> parse(Slice text) {
        return text.length() > MAX_TEXT_LENGTH
                ? Optional.empty()
                : FloatText.parse(text.toString()).flatMap(LongDouble::of);
    }

    private static Optional<LongDouble> of(FloatText number) {
        if (number.infinite()) {
            return Optional.of(new LongDouble(BigInteger.valueOf(number.negative() ? -1 : 1), INFINITE));
        }
        if (number.isZero()) {
            return Optional.of(ZERO);
        }
        if (Math.abs(number.exponent()) > MAX_WRITTEN_EXPONENT) {
            return Optional.empty();
        }
        BigInteger digits =
                new BigInteger((number.negative() ? "-" : "") + number.digits(), number.hexadecimal() ? 16 : 10);
        int power = (int) number.exponent();
        LongDouble value = number.hexadecimal() ? round(digits, power) : ofDecimal(digits, power);
        return value.isFinite() && value.significand.signum() != 0 ? Optional.of(value) : Optional.empty();
    }

    private static LongDouble ofDecimal(BigInteger digits, int power) {
        BigInteger scale = BigInteger.TEN.pow(Math.abs(power));
        if (power >= 0) {
            return round(digits.multiply(scale), 0);
        }
        int shift = scale.bitLength() + PRECISION + 2;
        BigInteger[] division = digits.shiftLeft(shift).divideAndRemainder(scale);
        // One more bit stands for the remainder, so that an inexact quotient is never taken for a tie.
        return round(division[0].shiftLeft(1).add(BigInteger.valueOf(division[1].signum())), -shift - 1);
    }

    /** Rounds to the nearest representable value, ties to even. */
    private static LongDouble round(BigInteger exact, int exponent) {
        BigInteger magnitude = exact.abs();
        int dropped = Math.max(0, Math.max(magnitude.bitLength() - PRECISION, SMALLEST_EXPONENT - exponent));
        BigInteger kept = magnitude.shiftRight(dropped);
        if (dropped > 0
                && magnitude.testBit(dropped - 1)
                && (kept.testBit(0) || magnitude.getLowestSetBit() < dropped - 1)) {
            kept = kept.add(BigInteger.ONE);
        }
        boolean overflows = kept.bitLength() + exponent + dropped > MAX_MAGNITUDE_BITS;
        return new LongDouble(exact.signum() < 0 ? kept.negate() : kept, overflows ? INFINITE : exponent + dropped);
    }

    public boolean isFinite() {
        return exponent != INFINITE;
    }

    public int signum() {
        return significand.signum();
    }

    /** Returns the sum, which is not finite if either operand is not. */
    public LongDouble plus(LongDouble other) {
        if (!isFinite() || !other.isFinite()) {
            return isFinite() ? other : this;
        }
        int lower = Math.min(exponent, other.exponent);
        return round(
                significand.shiftLeft(exponent - lower).add(other.significand.shiftLeft(other.exponent - lower)),
                lower);
    }

    public LongDouble times(long factor) {
        return isFinite() ? round(significand.multiply(BigInteger.valueOf(factor)), exponent) : this;
    }

    /** Returns the exact value of a finite number. */
    public BigDecimal toBigDecimal() {
        return exponent >= 0
                ? new BigDecimal(significand.shiftLeft(exponent))
                : new BigDecimal(significand.multiply(BigInteger.valueOf(5).pow(-exponent)), -exponent);
    }

    /** Spells the number with at most 17 decimals and no exponent. */
    @Override
    public String toString() {
        if (!isFinite()) {
            return signum() < 0 ? "-inf" : "inf";
        }
        return toBigDecimal()
                .setScale(PRINTED_DECIMALS, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }
}
