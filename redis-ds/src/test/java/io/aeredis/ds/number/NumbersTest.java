package io.aeredis.ds.number;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.Slice;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
    @ParameterizedTest
    @CsvSource({
        "0, true",
        "-1, true",
        "9223372036854775807, true",
        "-9223372036854775808, true",
        "9223372036854775808, false",
        "-9223372036854775809, false",
        "18446744073709551617, false",
        "-0, false",
        "01, false",
        "+1, false",
        "' 1', false",
        "'', false",
        "-, false"
    })
    void onlyTheCanonicalSpellingIsAnInteger(String text, boolean valid) {
        assertEquals(valid, Longs.isInteger(Slice.of(text)));
        assertEquals(valid ? Long.parseLong(text) : Longs.INVALID, Longs.parse(Slice.of(text)));
    }

    @ParameterizedTest
    @CsvSource({
        "1.50, 1.5",
        "-0, -0",
        "+inf, inf",
        "-Infinity, -inf",
        ".5, 0.5",
        "5., 5",
        "0x1.8p1, 3",
        "0x10, 16",
        "1e18, 1000000000000000000",
        "1e19, 1e+19",
        "2e23, 2e+23",
        "0.000001, 0.000001",
        "1e-7, 1e-7",
        "0.00012345, 1.2345e-4",
        "1234.56789012, 1234.56789012",
        "12345.6789012, 1.23456789012e+4",
        "0.30000000000000004, 0.30000000000000004",
        "4.9e-324, 5e-324",
        "1.7976931348623157e308, 1.7976931348623157e+308",
        "1e309, nan",
        "1e-400, nan",
        "nan, nan",
        "' 1', nan",
        "1f, nan",
        "., nan",
        "'', nan",
        "1e, nan"
    })
    void doublesAreReadAndSpelledAsInRedis(String text, String spelling) {
        assertEquals(spelling, Doubles.toString(Doubles.parse(Slice.of(text))));
    }

    @Test
    void everyDoubleReadsBackFromASpellingNoLongerThanTheJdks() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            double value = i % 2 == 0
                    ? Double.longBitsToDouble(random.nextLong(0x7fefL << 48))
                    : random.nextInt() / Math.pow(10, random.nextInt(12));
            String spelling = Doubles.toString(value);
            assertEquals(value, Double.parseDouble(spelling));
            assertEquals(value, Doubles.parse(Slice.of(spelling)));
            assertTrue(Doubles.isWhole(value) || digits(spelling) <= digits(Double.toString(value)), spelling);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.1, 0.2, 0.3",
        "10.5, 0.1, 10.6",
        "5.0e3, 2.0e2, 5200",
        "1, -1, 0",
        "-1e-18, 0, 0",
        "17179869184, 1.5, 17179869185.5",
        "1000, 0.1, 1000.09999999999999998",
        "18446744073709551616, 1, 18446744073709551616",
        "1e4932, 1e4932, inf"
    })
    void longDoublesAddAsOnX86(String first, String second, String sum) {
        assertEquals(
                sum,
                LongDouble.parse(Slice.of(first))
                        .orElseThrow()
                        .plus(LongDouble.parse(Slice.of(second)).orElseThrow())
                        .toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e4933", "1e-4960", "1e999999999999", "nan", " 1", "1 ", ""})
    void longDoublesOutOfRangeOrMalformedAreRefused(String text) {
        assertEquals(Optional.empty(), LongDouble.parse(Slice.of(text)));
    }

    private static int digits(String spelling) {
        return new BigDecimal(spelling).stripTrailingZeros().precision();
    }
}
