package io.aeredis.ds.pack;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.ds.TestStorage;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackTest {
    private final Sds bytes = new Sds();

    @Test
    void aListpackHasRedissBytes() {
        Listpack listpack = new Listpack().initialize(bytes);
        Stream.of("a", "5", "-1", "4096", "-8388609", "01").map(Slice::of).forEach(listpack::append);
        assertEquals(
                "1d000000" + "0600" + "816102" + "0501" + "dfff02" + "f1001003" + "f3ffff7fff05" + "82303103" + "ff",
                hex());
    }

    @Test
    void anIntsetHasRedissBytesAndWidens() {
        Intset intset = new Intset(bytes);
        intset.initialize();
        intset.add(2);
        intset.add(-1);
        assertEquals("02000000" + "02000000" + "ffff" + "0200", hex());
        intset.add(-70_000);
        assertEquals("04000000" + "03000000" + "90eefeff" + "ffffffff" + "02000000", hex());
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aListpackAgreesWithAList(long seed) {
        Random random = new Random(seed);
        Listpack listpack = new Listpack().initialize(bytes);
        List<String> model = new ArrayList<>();
        for (int step = 0; step < 3000; step++) {
            String word = switch (random.nextInt(20)) {
                case 0 -> "y".repeat(List.of(63, 125, 4095, 16_376).get(random.nextInt(4)) + random.nextInt(3));
                case 1, 2, 3, 4 ->
                    Long.toString((random.nextBoolean() ? 1L : -1L) * (1L << random.nextInt(64)) - random.nextInt(2));
                default -> TestStorage.word(random, 500);
            };
            int index = random.nextInt(model.size() + 1);
            if (index == model.size() || random.nextInt(3) == 0) {
                listpack.insert(index == model.size() ? listpack.end() : listpack.seek(index), Slice.of(word));
                model.add(index, word);
            } else if (random.nextInt(3) > 0) {
                listpack.replace(listpack.seek(index - model.size()), Slice.of(word));
                model.set(index, word);
            } else {
                int count = random.nextInt(3);
                listpack.delete(listpack.seek(index), count);
                model.subList(index, Math.min(index + count, model.size())).clear();
            }
            assertEquals(
                    model.contains(word) ? listpack.seek(model.indexOf(word)) : Listpack.NONE,
                    listpack.find(listpack.first(), Slice.of(word), 1));
        }
        List<String> backwards = new ArrayList<>();
        for (int at = listpack.last(); at != Listpack.NONE; at = listpack.previous(at)) {
            backwards.add(0, listpack.get(at, new Slice()).toString());
        }
        assertEquals(model, backwards);
    }

    @Test
    void aListpackCountsBeyondItsHeader() {
        Listpack listpack = new Listpack().initialize(bytes);
        LongStream.range(0, 70_000).forEach(listpack::append);
        assertEquals(70_000, listpack.size());
        listpack.delete(listpack.first(), 10_000);
        assertEquals(60_000, listpack.size());
        assertEquals(69_999, listpack.integer(listpack.seek(59_999)));
    }

    private String hex() {
        return HexFormat.of().formatHex(bytes.view().toByteArray());
    }
}
