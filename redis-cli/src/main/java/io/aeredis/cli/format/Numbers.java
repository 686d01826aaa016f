package io.aeredis.cli.format;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Spells numbers for reports, in any locale alike. */
public final class Numbers {
    private Numbers() {}

    /** Two decimals, rounded from the exact binary value as C does; Java's formatter would round 0.125 up. */
    public static String fixed(double value) {
        return new BigDecimal(value).setScale(2, RoundingMode.HALF_EVEN).toPlainString();
    }

    public static String average(long total, long count) {
        return fixed(count == 0 ? 0 : (double) total / count);
    }

    /** Such as 07.50%. */
    public static String percent(long part, long whole) {
        String digits = average(100 * part, whole);
        return (digits.length() < 5 ? "0" : "") + digits + "%";
    }

    /** Such as 12B or 1.50M. */
    public static String bytes(long count) {
        int power = (63 - Long.numberOfLeadingZeros(Math.max(count, 1))) / 10;
        return power == 0 ? count + "B" : average(count, 1L << (10 * power)) + "KMGTPE".charAt(power - 1);
    }
}
