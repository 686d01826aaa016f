package io.aeredis.server.lua.value;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Doubles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers as C's {@code strtod} reads them and its {@code printf} writes them. */
public final class NumberText {
    /** Lua spells numbers as {@code %.14g}. */
    public static final int PRECISION = 14;

    private static final double PLAIN_LIMIT = 1e14;
    private static final int MAX_SHORT_DECIMALS = 6;

    private NumberText() {}

    /** Returns null unless the text is a number, with nothing but white space around it. */
    public static LuaNumber parse(Slice text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.at(from))) {
            from++;
        }
        while (from < to && isSpace(text.at(to - 1))) {
            to--;
        }
        Slice word = text.sub(from, to);
        if (word.is("nan") || word.is("-nan") || word.is("+nan")) {
            return new LuaNumber(Double.NaN);
        }
        double value = word.isEmpty() ? Double.NaN : Doubles.parseLeniently(word);
        return Double.isNaN(value) ? null : new LuaNumber(value);
    }

    public static boolean isSpace(int c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }

    public static LuaString spell(double value) {
        double magnitude = Math.abs(value);
        if ((int) value == value && value != 0) {
            return plain(value < 0, (long) magnitude, 0);
        }
        if (magnitude >= 1e-4 || Double.doubleToRawLongBits(value) == 0) {
            // Most numbers have few decimals. Both operands of this division are exact, so equality proves the digits.
            double scale = 1;
            for (int decimals = 0; decimals <= MAX_SHORT_DECIMALS && magnitude * scale < PLAIN_LIMIT; decimals++) {
                double digits = Math.rint(magnitude * scale);
                if (digits / scale == magnitude) {
                    return plain(value < 0, (long) digits, decimals);
                }
                scale *= 10;
            }
        }
        return spell(value, PRECISION);
    }

    public static LuaString spell(double value, int precision) {
        return LuaString.of((isNegative(value) ? "-" : "") + general(Math.abs(value), precision, false));
    }

    /** Tells whether C would print a minus sign, as it does for negative zero and some NaNs. */
    public static boolean isNegative(double value) {
        return Double.doubleToRawLongBits(value) < 0;
    }

    /** Spells a magnitude as {@code %f}. */
    public static String fixed(double magnitude, int decimals) {
        return Double.isFinite(magnitude)
                ? new BigDecimal(magnitude)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : special(magnitude);
    }

    /** Spells a magnitude as {@code %e}. */
    public static String scientific(double magnitude, int decimals) {
        return Double.isFinite(magnitude)
                ? withExponent(rounded(magnitude, decimals + 1), decimals + 1)
                : special(magnitude);
    }

    /** Spells a magnitude as {@code %g}, or as {@code %#g} if it keeps trailing zeros. */
    public static String general(double magnitude, int precision, boolean keepsZeros) {
        if (!Double.isFinite(magnitude)) {
            return special(magnitude);
        }
        int allowed = Math.max(precision, 1);
        BigDecimal number = rounded(magnitude, allowed);
        int exponent = exponentOf(number);
        int digits = keepsZeros ? allowed : number.precision();
        if (exponent < -4 || exponent >= allowed) {
            return withExponent(number, digits);
        }
        return number.setScale(Math.max(digits - 1 - exponent, 0), RoundingMode.UNNECESSARY)
                .toPlainString();
    }

    private static LuaString plain(boolean negative, long digits, int decimals) {
        int count = 1;
        for (long bound = 10; bound <= digits; bound *= 10) {
            count++;
        }
        int start = negative ? 1 : 0;
        byte[] text = new byte[start + (decimals == 0 ? count : Math.max(count, decimals + 1) + 1)];
        text[0] = '-';
        int point = decimals == 0 ? -1 : text.length - 1 - decimals;
        long rest = digits;
        for (int at = text.length - 1; at >= start; at--) {
            if (at == point) {
                text[at] = '.';
            } else {
                text[at] = (byte) ('0' + rest % 10);
                rest /= 10;
            }
        }
        return new LuaString(text);
    }

    private static BigDecimal rounded(double magnitude, int digits) {
        return new BigDecimal(magnitude, new MathContext(digits, RoundingMode.HALF_EVEN)).stripTrailingZeros();
    }

    private static int exponentOf(BigDecimal number) {
        return number.precision() - number.scale() - 1;
    }

    private static String withExponent(BigDecimal number, int digits) {
        int exponent = exponentOf(number);
        String mantissa = number.movePointLeft(exponent)
                .setScale(digits - 1, RoundingMode.UNNECESSARY)
                .toPlainString();
        return mantissa + (exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
    }

    private static String special(double magnitude) {
        return Double.isNaN(magnitude) ? "nan" : "inf";
    }
}
