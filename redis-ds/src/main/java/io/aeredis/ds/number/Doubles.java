package io.aeredis.ds.number;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;

/** Doubles as Redis reads them, and in the shortest spelling that reads back the same. */
public final class Doubles {
    /** Every decimal of this many digits has a double of its own, and is exact as an integer. */
    private static final int SAFE_DIGITS = 15;

    private static final boolean JDK_SPELLS_SHORTEST = Runtime.version().feature() >= 19;
    private static final int MAX_PLAIN_DIGITS = 100;
    private static final double SAFE_MAGNITUDE = 1e15;
    private static final double LARGEST_SPELLED_WHOLE = 0x1p62;
    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private Doubles() {}

    /** Returns the number, or NaN if the text is none or is too large or too small for a double. */
    public static double parse(Slice text) {
        double plain = parsePlain(text);
        if (!Double.isNaN(plain)) {
            return plain;
        }
        return FloatText.parse(text.toString())
                .map(number -> {
                    double value = number.toDouble();
                    boolean inRange = Double.isInfinite(value) == number.infinite() && (value != 0 || number.isZero());
                    return inRange ? value : Double.NaN;
                })
                .orElse(Double.NaN);
    }

    /**
     * Reads as Redis does for range bounds and SORT: the empty text is zero, leading white space is passed over, and a
     * number out of range becomes zero or infinity. Returns NaN for anything else that is not a number.
     */
    public static double parseLeniently(Slice text) {
        double plain = text.isEmpty() ? 0 : parsePlain(text);
        if (!Double.isNaN(plain)) {
            return plain;
        }
        return FloatText.parse(text.toString().replaceFirst("^\\s+", ""))
                .map(FloatText::toDouble)
                .orElse(Double.NaN);
    }

    /**
     * Reads a decimal without an exponent. For a short one, both operands of the division are exact, so it rounds
     * correctly.
     */
    private static double parsePlain(Slice text) {
        boolean negative = !text.isEmpty() && text.at(0) == '-';
        long digits = 0;
        int count = 0;
        int beforePoint = -1;
        for (int i = negative ? 1 : 0; i < text.length(); i++) {
            int c = text.at(i);
            if (c == '.' && beforePoint < 0) {
                beforePoint = count;
            } else if (c >= '0' && c <= '9' && count < MAX_PLAIN_DIGITS) {
                digits = digits * 10 + (c - '0');
                count++;
            } else {
                return Double.NaN;
            }
        }
        if (count > SAFE_DIGITS) {
            return Double.parseDouble(text.toString());
        }
        double magnitude = count == 0 ? Double.NaN : digits / POWERS_OF_TEN[beforePoint < 0 ? 0 : count - beforePoint];
        return negative ? -magnitude : magnitude;
    }

    /** Tells whether the value is spelled as a plain integer, and so survives a cast to {@code long}. */
    public static boolean isWhole(double value) {
        return Math.abs(value) <= LARGEST_SPELLED_WHOLE
                && Double.doubleToRawLongBits(value) == Double.doubleToRawLongBits((double) (long) value);
    }

    public static String toString(double value) {
        return append(new Sds(), value).toString();
    }

    public static Sds append(Sds out, double value) {
        if (isWhole(value)) {
            return out.appendDecimal((long) value);
        }
        if (Double.isNaN(value)) {
            return out.appendText("nan");
        }
        if (Math.copySign(1, value) < 0) {
            out.appendByte('-');
        }
        double magnitude = Math.abs(value);
        if (magnitude == 0 || Double.isInfinite(magnitude)) {
            return out.appendText(magnitude == 0 ? "0" : "inf");
        }
        for (int decimals = 1; decimals <= SAFE_DIGITS; decimals++) {
            double scaled = Math.rint(magnitude * POWERS_OF_TEN[decimals]);
            if (scaled < SAFE_MAGNITUDE && scaled / POWERS_OF_TEN[decimals] == magnitude) {
                return layOut(out, (long) scaled, -decimals);
            }
        }
        BigDecimal shortest = shortestDecimal(magnitude);
        return layOut(out, shortest.unscaledValue().longValueExact(), -shortest.scale());
    }

    /**
     * {@link Double#toString} always reads back. It may be longer than needed before JDK 19, or if it has two digits.
     */
    private static BigDecimal shortestDecimal(double magnitude) {
        BigDecimal jdks = BigDecimal.valueOf(magnitude).stripTrailingZeros();
        if (JDK_SPELLS_SHORTEST && jdks.precision() > 2) {
            return jdks;
        }
        BigDecimal exact = new BigDecimal(magnitude);
        int digits = Math.min(jdks.precision(), 17);
        BigDecimal best = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
        if (best.doubleValue() != magnitude) {
            best = jdks;
        }
        while (--digits > 0) {
            BigDecimal shorter = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
            if (shorter.doubleValue() != magnitude) {
                break;
            }
            best = shorter;
        }
        return best.stripTrailingZeros();
    }

    /** Spells digits times a power of ten, choosing between plain and scientific notation where Redis does. */
    private static Sds layOut(Sds out, long digits, int power) {
        int start = out.length();
        int count = out.appendDecimal(digits).length() - start;
        int exponent = power + count - 1;
        if (power >= 0 && power <= 7) {
            return out.appendText("0".repeat(power));
        }
        if (power < 0 && (power > -7 || Math.abs(exponent) < 4)) {
            int leadingZeros = Math.max(-exponent, 0);
            insert(out, start, leadingZeros, '0');
            return insert(out, out.length() + power, 1, '.');
        }
        insert(out, start + 1, count > 1 ? 1 : 0, '.');
        return out.appendText(exponent < 0 ? "e-" : "e+").appendDecimal(Math.abs(exponent));
    }

    private static Sds insert(Sds out, int at, int count, char filler) {
        out.splice(at, 0, count);
        Arrays.fill(out.array(), at, at + count, (byte) filler);
        return out;
    }
}
