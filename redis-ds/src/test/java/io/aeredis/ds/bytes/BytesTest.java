package io.aeredis.ds.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BytesTest {
    @Test
    void theGrowableStringAgreesWithAStringBuilder() {
        Random random = new Random(1);
        Sds sds = new Sds();
        StringBuilder model = new StringBuilder();
        for (int step = 0; step < 3000; step++) {
            long number = random.nextLong() >> random.nextInt(64);
            sds.appendDecimal(number).appendByte(0xff);
            model.append(number).append('\u00ff');
            int at = random.nextInt(model.length());
            int removed = random.nextInt(Math.min(20, model.length() - at));
            String inserted = "x".repeat(random.nextInt(10));
            sds.splice(at, removed, inserted.length());
            Slice.of(inserted).copyTo(sds.array(), at);
            assertEquals(model.replace(at, at + removed, inserted).toString(), sds.toString());
        }
    }

    /** The expected values are those of CPython 3.11, whose hash of bytes is SipHash-1-3, under the zero key. */
    @ParameterizedTest
    @CsvSource({"a, 4644417185603328019", "abcdefgh, 4574395652268504554", "abcdefghijklmnopqrs, 8842182748088549034"})
    void sipHashAgreesWithAnotherImplementation(String input, long expected) {
        assertEquals(expected, new SipHash(0, 0).hash(Slice.of("--" + input).sub(2, 2 + input.length())));
    }

    @ParameterizedTest
    @CsvSource({
        "h?llo, hello, true",
        "h*llo, hllo, true",
        "h[ae]llo, hillo, false",
        "h[^e]llo, hallo, true",
        "[z-a], m, true",
        "\\*, *, true",
        "\\*, a, false",
        "a*b*c, abxbxc, true",
        "a*b*c, abxbx, false",
        "[abc, b, true",
        "[\\]], ], true",
        "a**, a, true",
        "*, '', false",
        "'', '', true",
        "a\\, a\\, true"
    })
    void globsMatchAsInRedis(String pattern, String text, boolean expected) {
        assertEquals(expected, Glob.matches(Slice.of(pattern), Slice.of(text)));
    }

    @Test
    void slicesDifferByAnyByteInsideThemAndByNoneOutside() {
        for (int length = 0; length <= 40; length++) {
            for (int room = 0; room <= Long.BYTES; room++) {
                Slice zeros = Slice.of(new byte[length]);
                for (int changed = 0; changed < 1 + length + room; changed++) {
                    byte[] bytes = new byte[1 + length + room];
                    bytes[changed] = (byte) 0x80;
                    Slice other = new Slice().wrap(bytes, 1, length);
                    boolean outside = changed == 0 || changed > length;
                    assertEquals(outside, zeros.equals(other), changed + " of " + length);
                    assertEquals(outside, other.equals(zeros), changed + " of " + length);
                }
            }
        }
    }

    @Test
    void aPatternWithManyStarsEnds() {
        assertFalse(Glob.matches(Slice.of("a*".repeat(900) + "b"), Slice.of("a".repeat(100_000))));
        assertTrue(Glob.matches(Slice.of("*?".repeat(1000)), Slice.of("a".repeat(2000))));
        assertFalse(Glob.matches(Slice.of("*?".repeat(1001)), Slice.of("a".repeat(2000))));
    }
}
