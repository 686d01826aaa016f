package io.aeredis.ds.bitmap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bitmap.BitField.Overflow;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Compares the fast code with the same done one bit at a time. */
class BitmapTest {
    private final Random random = new Random(1);

    @Test
    void countsAndFindsInAnyRange() {
        for (int round = 0; round < 20_000; round++) {
            Slice bytes = randomBytes(1 + random.nextInt(40));
            int first = random.nextInt(bytes.length() * 8);
            int last = random.nextInt(first, bytes.length() * 8);
            boolean value = random.nextBoolean();
            assertEquals(
                    IntStream.rangeClosed(first, last)
                            .filter(i -> Bits.get(bytes, i))
                            .count(),
                    Bits.count(bytes, first, last));
            assertEquals(
                    IntStream.rangeClosed(first, last)
                            .filter(i -> Bits.get(bytes, i) == value)
                            .findFirst()
                            .orElse(-1),
                    Bits.find(bytes, value, first, last));
        }
    }

    @Test
    void theFirstBitIsTheHighest() {
        Sds bytes = new Sds().appendText("\0\0");
        Bits.flip(bytes, 1);
        Bits.flip(bytes, 15);
        assertEquals("@\1", bytes.toString());
        assertTrue(Bits.get(bytes.view(), 1));
        assertFalse(Bits.get(bytes.view(), 1L << 40));
    }

    @Test
    void combinesStringsOfAnyLengths() {
        for (int round = 0; round < 1000; round++) {
            int length = round % 41 == 0 ? 9000 : 29;
            Slice[] sources = new Slice[1 + random.nextInt(4)];
            Arrays.setAll(sources, unused -> randomBytes(random.nextInt(length + 1)));
            BitOperation operation = BitOperation.values()[round % BitOperation.values().length];
            Sds result = new Sds();
            result.resize(length);
            operation.apply(sources, result);
            for (int i = 0; i < length * 8; i++) {
                int bit = i;
                boolean first = Bits.get(sources[0], bit);
                long count = Arrays.stream(sources)
                        .filter(source -> Bits.get(source, bit))
                        .count();
                boolean expected = switch (operation) {
                    case AND -> count == sources.length;
                    case OR -> count > 0;
                    case XOR -> count % 2 == 1;
                    case NOT -> !first;
                    case DIFF -> first && count == 1;
                    case DIFF1 -> !first && count > 0;
                    case ANDOR -> first && count > 1;
                    case ONE -> count == 1;
                };
                assertEquals(expected, Bits.get(result.view(), bit), operation::name);
            }
        }
    }

    @Test
    void aFieldChangesOnlyItsOwnBits() {
        for (int round = 0; round < 5000; round++) {
            BitField field = randomField();
            Slice before = randomBytes(Bits.bytesToHold(field.lastBit()) + random.nextInt(3));
            Sds bytes = new Sds();
            bytes.set(before);
            long value = random.nextLong();
            field.write(bytes, value);
            for (int bit = 0; bit < before.length() * 8; bit++) {
                boolean inside = bit >= field.offset() && bit <= field.lastBit();
                boolean expected = inside ? (value >> (field.lastBit() - bit) & 1) == 1 : Bits.get(before, bit);
                assertEquals(expected, Bits.get(bytes.view(), bit));
            }
            assertEquals(field.fit(value, Overflow.WRAP).getAsLong(), field.read(bytes.view()));
        }
    }

    @Test
    void overflowsAsExactArithmeticSays() {
        for (int round = 0; round < 50_000; round++) {
            BitField field = randomField();
            BigInteger span = BigInteger.ONE.shiftLeft(field.width());
            BigInteger min = field.signed() ? span.shiftRight(1).negate() : BigInteger.ZERO;
            BigInteger max = min.add(span).subtract(BigInteger.ONE);
            long value = new BigInteger(field.width(), random).add(min).longValueExact();
            long increment = random.nextLong() >> random.nextInt(64);
            BigInteger sum = BigInteger.valueOf(value).add(BigInteger.valueOf(increment));
            BigInteger saturated = sum.max(min).min(max);
            assertEquals(
                    sum.subtract(min).mod(span).add(min).longValueExact(),
                    field.add(value, increment, Overflow.WRAP).getAsLong());
            assertEquals(
                    saturated.longValueExact(),
                    field.add(value, increment, Overflow.SAT).getAsLong());
            assertEquals(
                    saturated.equals(sum),
                    field.add(value, increment, Overflow.FAIL).isPresent());
        }
    }

    private BitField randomField() {
        boolean signed = random.nextBoolean();
        return new BitField(signed, 1 + random.nextInt(BitField.maxWidth(signed)), random.nextInt(40));
    }

    /** Returns long runs of equal bits as often as noise, in the middle of an array of other bytes. */
    private Slice randomBytes(int length) {
        byte[] array = new byte[length + 20];
        random.nextBytes(array);
        if (random.nextBoolean()) {
            Arrays.fill(array, 10, 10 + random.nextInt(length + 1), (byte) -random.nextInt(2));
        }
        return new Slice().wrap(array, 10, length);
    }
}
