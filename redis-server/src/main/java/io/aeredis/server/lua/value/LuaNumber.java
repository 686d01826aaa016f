package io.aeredis.server.lua.value;

/** A number where it needs an object, as in a table. Registers hold numbers as they are. */
public final class LuaNumber extends LuaValue {
    private final double value;

    public LuaNumber(double value) {
        this.value = value;
    }

    /** Java gives NaN for some powers of one, where C gives one. */
    public static double power(double base, double exponent) {
        return base == 1 || (base == -1 && Double.isInfinite(exponent)) ? 1 : Math.pow(base, exponent);
    }

    /** Converts as C does on x86: whatever is out of range becomes the least value. */
    public static long truncate(double value) {
        return Math.abs(value) < 0x1p63 ? (long) value : Long.MIN_VALUE;
    }

    /** Returns the value of 64 bits without a sign. */
    public static double unsigned(long bits) {
        return bits >= 0 ? (double) bits : 2 * (double) (bits >>> 1 | (bits & 1));
    }

    public double value() {
        return value;
    }

    @Override
    public String typeName() {
        return "number";
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LuaNumber number && value == number.value;
    }

    /** Adding zero makes the two zeros one. */
    @Override
    public int hashCode() {
        long bits = Double.doubleToRawLongBits(value + 0.0);
        return (int) (((bits ^ (bits >>> 29)) * 0x9E3779B97F4A7C15L) >>> 32);
    }

    @Override
    public String toString() {
        return NumberText.spell(value).toString();
    }
}
