package io.aeredis.ds.pack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.Slice;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LzfTest {
    private final Random random = new Random(1);

    @Test
    void readsEachKindOfItem() {
        byte[] input = HexFormat.of().parseHex("02616263" + "4002" + "e00100" + "0021");
        byte[] output = new byte[18];
        assertTrue(Lzf.decompress(Slice.of(input), output, 0, output.length));
        assertEquals("abc" + "abca" + "a".repeat(10) + "!", Slice.of(output).toString());
    }

    @ParameterizedTest
    @CsvSource({
        "0261, 3", // literals cut short
        "006120, 4", // a copy without its distance
        "0061e001, 11", // the same, long
        "00612001, 4", // a copy from before the start
        "00612000, 3", // too much output
        "00612000, 5", // too little
        "016162, 1"
    })
    void refusesBadInput(String hex, int length) {
        assertFalse(Lzf.decompress(Slice.of(HexFormat.of().parseHex(hex)), new byte[64], 16, length));
    }

    @Test
    void restoresWhatItCompressed() {
        for (int round = 0; round < 500; round++) {
            Slice text = randomText(random.nextInt(1 << random.nextInt(16)));
            Slice compressed = compress(text);
            byte[] restored = new byte[text.length() + 3];
            assertTrue(Lzf.decompress(compressed, restored, 3, text.length()));
            assertTrue(text.contentEquals(restored, 3, text.length()));
            if (!text.isEmpty()) {
                int room = compressed.length() - 1;
                assertEquals(Lzf.NO_ROOM, Lzf.compress(text, new byte[room], 0, room));
            }
        }
    }

    @Test
    void shrinksRepetitiveText() {
        assertTrue(compress(Slice.of("hello world ".repeat(1000))).length() < 200);
    }

    @Test
    void damagedInputStaysWithinItsBounds() {
        int refused = 0;
        for (int round = 0; round < 5000; round++) {
            Slice text = randomText(300);
            byte[] damaged = compress(text).toByteArray();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            byte[] target = new byte[text.length() + 2];
            refused += Lzf.decompress(Slice.of(damaged), target, 1, text.length()) ? 0 : 1;
            assertEquals(0, target[0] | target[target.length - 1]);
        }
        assertTrue(refused > 0);
    }

    private static Slice compress(Slice text) {
        byte[] target = new byte[2 * text.length() + 8];
        return new Slice().wrap(target, 5, Lzf.compress(text, target, 5, target.length - 5));
    }

    /** Returns noise mixed with repetitions from near and far. */
    private Slice randomText(int length) {
        byte[] bytes = new byte[length + 7];
        random.nextBytes(bytes);
        for (int at = 1; at < bytes.length; at += random.nextInt(50)) {
            int distance = 1 + random.nextInt(at);
            for (int end = Math.min(at + random.nextInt(1 << random.nextInt(10)), bytes.length); at < end; at++) {
                bytes[at] = bytes[at - distance];
            }
        }
        return new Slice().wrap(bytes, 7, length);
    }
}
