package io.aeredis.ds.bitmap;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;
import java.util.Objects;
import java.util.OptionalLong;

/** An integer of {@code width} bits that starts at bit {@code offset} of a string, its highest bit first. */
public record BitField(boolean signed, int width, long offset) {
    /** What becomes of a value that the field cannot hold. */
    public enum Overflow {
        /** Its lowest bits are kept. */
        WRAP,
        /** It becomes the largest or the smallest value. */
        SAT,
        /** It is refused. */
        FAIL
    }

    /** Unsigned fields have one bit less, so that every value is a {@code long}. */
    public static int maxWidth(boolean signed) {
        return signed ? Long.SIZE : Long.SIZE - 1;
    }

    public long lastBit() {
        return offset + width - 1;
    }

    public long read(Slice bytes) {
        int at = Bits.byteOf(offset);
        int skipped = (int) (offset % Byte.SIZE);
        long bits = wordAt(bytes, at) << skipped;
        if (skipped + width > Long.SIZE) {
            bits |= wordAt(bytes, at + Long.BYTES) >>> (Long.SIZE - skipped);
        }
        return fromHighest(bits);
    }

    /** Writes the lowest bits of the value. The field must lie within the bytes. */
    public void write(ByteRegion bytes, long value) {
        int at = bytes.offset() + Objects.checkIndex(Bits.byteOf(lastBit()), bytes.length());
        int shift = (int) (Byte.SIZE - 1 - lastBit() % Byte.SIZE);
        for (int written = 0; written < width; at--, shift = 0) {
            int taken = Math.min(Byte.SIZE - shift, width - written);
            int mask = ((1 << taken) - 1) << shift;
            bytes.array()[at] = (byte) ((bytes.array()[at] & ~mask) | ((value >>> written << shift) & mask));
            written += taken;
        }
    }

    /** Returns what the field holds once it is set to the value, or nothing if that is refused. */
    public OptionalLong fit(long value, Overflow overflow) {
        // Redis reads a negative value for an unsigned field as a very large one.
        return bounded(value, false, !signed || value > 0, overflow);
    }

    /** Returns what the field holds once the increment is added to its value, or nothing if that is refused. */
    public OptionalLong add(long value, long increment, Overflow overflow) {
        long sum = value + increment;
        boolean beyondLong = ((value ^ sum) & (increment ^ sum)) < 0;
        return bounded(sum, beyondLong, increment > 0, overflow);
    }

    private OptionalLong bounded(long value, boolean beyondLong, boolean upwards, Overflow overflow) {
        long wrapped = fromHighest(value << (Long.SIZE - width));
        if (wrapped == value && !beyondLong) {
            return OptionalLong.of(value);
        }
        long max = Long.MAX_VALUE >> (maxWidth(signed) - width);
        long min = signed ? ~max : 0;
        return switch (overflow) {
            case WRAP -> OptionalLong.of(wrapped);
            case SAT -> OptionalLong.of(upwards ? max : min);
            case FAIL -> OptionalLong.empty();
        };
    }

    /** Returns the 64 bits from a byte on, the first of them highest. */
    private static long wordAt(Slice bytes, int at) {
        long word = 0;
        for (int i = at; i < at + Long.BYTES; i++) {
            word = word << Byte.SIZE | (i < bytes.length() ? bytes.at(i) : 0);
        }
        return word;
    }

    private long fromHighest(long bits) {
        return signed ? bits >> (Long.SIZE - width) : bits >>> (Long.SIZE - width);
    }
}
