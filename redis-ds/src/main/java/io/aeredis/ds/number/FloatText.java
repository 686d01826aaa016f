package io.aeredis.ds.number;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number in the syntax of C's {@code strtod}: decimal, hexadecimal or infinity. Its value is {@code digits} times ten
 * (two, if hexadecimal) to the power of {@code exponent}.
 */
record FloatText(boolean negative, boolean infinite, boolean hexadecimal, String digits, long exponent) {
    private static final Pattern INFINITY = Pattern.compile("[+-]?inf(inity)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d*+)\\.?+(\\d*+)(?:[eE]([+-]?\\d++))?");
    private static final Pattern HEXADECIMAL =
            Pattern.compile("[+-]?0[xX](\\p{XDigit}*+)\\.?+(\\p{XDigit}*+)(?:[pP]([+-]?\\d++))?");
    /** Beyond the reach of any floating-point format, whatever digits a string can hold. */
    private static final double MAX_EXPONENT = 1e11;

    static Optional<FloatText> parse(String text) {
        boolean negative = text.startsWith("-");
        if (INFINITY.matcher(text).matches()) {
            return Optional.of(new FloatText(negative, true, false, "", 0));
        }
        Matcher parts = DECIMAL.matcher(text);
        boolean hexadecimal = !parts.matches();
        if (hexadecimal && !parts.usePattern(HEXADECIMAL).matches()) {
            return Optional.empty();
        }
        String digits = parts.group(1) + parts.group(2);
        double written = parts.group(3) == null ? 0 : Double.parseDouble(parts.group(3));
        long exponent = (long) Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, written))
                - (hexadecimal ? 4L : 1L) * parts.group(2).length();
        return digits.isEmpty()
                ? Optional.empty()
                : Optional.of(new FloatText(negative, false, hexadecimal, digits, exponent));
    }

    boolean isZero() {
        return !infinite && digits.chars().allMatch(digit -> digit == '0');
    }

    /** Returns the nearest double, which is zero or infinite for a number out of range. */
    double toDouble() {
        double magnitude = infinite
                ? Double.POSITIVE_INFINITY
                : Double.parseDouble(hexadecimal ? "0x" + digits + "p" + exponent : digits + "e" + exponent);
        return negative ? -magnitude : magnitude;
    }
}
