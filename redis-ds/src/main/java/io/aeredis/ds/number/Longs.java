package io.aeredis.ds.number;

import io.aeredis.ds.bytes.Slice;

/** Integers in their one canonical spelling: no plus sign, spaces, leading zeros or "-0". */
public final class Longs {
    /** What {@link #parse} returns for other text. It is a valid number too, which {@link #isInteger} tells apart. */
    public static final long INVALID = Long.MIN_VALUE;

    private static final int MAX_DIGITS = 19;

    private Longs() {}

    public static boolean isInteger(Slice text) {
        return isValid(parse(text), text);
    }

    /** Tells whether {@link #parse}, which gave {@code parsed} for the text, succeeded. */
    public static boolean isValid(long parsed, Slice text) {
        return parsed != INVALID || text.is("-9223372036854775808");
    }

    public static long parse(Slice text) {
        byte[] array = text.array();
        int end = text.offset() + text.length();
        boolean negative = !text.isEmpty() && array[text.offset()] == '-';
        int start = negative ? text.offset() + 1 : text.offset();
        if (start == end || end - start > MAX_DIGITS || (array[start] == '0' && text.length() > 1)) {
            return INVALID;
        }
        long magnitude = 0;
        for (int i = start; i < end; i++) {
            int digit = array[i] - '0';
            if (digit < 0 || digit > 9) {
                return INVALID;
            }
            magnitude = magnitude * 10 + digit;
        }
        // Nineteen digits stay below 2^64, so an overflow shows as a negative number.
        if (magnitude < 0) {
            return INVALID;
        }
        return negative ? -magnitude : magnitude;
    }
}
