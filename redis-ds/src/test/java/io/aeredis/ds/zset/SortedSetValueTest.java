package io.aeredis.ds.zset;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.Storage;
import io.aeredis.ds.TestStorage;
import io.aeredis.ds.bytes.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SortedSetValueTest {
    private record Scored(String member, double score) {}

    private static final double[] ODD_SCORES = {
        Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.MIN_VALUE, -Double.MAX_VALUE, 0x1p62, 0x1p63, 0.1
    };

    private final Storage storage = TestStorage.seeded(1);
    private final SortedSetValue set = TestStorage.draft(storage, SortedSetValue.class);
    private final List<Scored> model = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"1, 12, 128", "2, 12, 0", "3, 200, 1000", "4, 1500, 128"})
    void behavesLikeASortedList(long seed, int variety, int maxListpackEntries) {
        storage.setLimit(Limit.ZSET_MAX_LISTPACK_ENTRIES, maxListpackEntries);
        storage.setLimit(Limit.ZSET_MAX_LISTPACK_VALUE, 1000);
        Random random = new Random(seed);
        for (int step = 0; step < 8000; step++) {
            String member = TestStorage.word(random, variety);
            change(random, member);
            assertEquals(model.size(), set.size());
            assertEquals(rankOf(member), set.rank(Slice.of(member)));
            assertEquals(scoreOf(member), set.score(Slice.of(member)));
            checkRanges(random);
            assertTrue(model.isEmpty() || rankOf(set.randomMember().toString()) >= 0);
        }
        Entry copy = new Entry(storage);
        copy.draftCopyOf(set.entry());
        assertEquals(model, read(((SortedSetValue) copy.value()).walk()));
        assertEquals(storage.usedBytes(), set.entry().memoryBytes() + copy.memoryBytes());
        TestStorage.assertNoLeak(storage, set, copy.value());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 128})
    void countsByNameAmongEqualScores(int maxListpackEntries) {
        storage.setLimit(Limit.ZSET_MAX_LISTPACK_ENTRIES, maxListpackEntries);
        List<String> names = List.of("", "-1", "10", "9", "a", "a\0", "b", "\u00ff");
        names.forEach(name -> set.put(Slice.of(name), 7));
        for (int rank = 0; rank < names.size(); rank++) {
            assertEquals(rank, set.countBelow(Slice.of(names.get(rank)), false));
            assertEquals(rank + 1, set.countBelow(Slice.of(names.get(rank)), true));
        }
        assertEquals(6, set.countBelow(Slice.of("ab"), true));
    }

    @Test
    void convertsAtTheThresholdsAndBackOnlyWhenAsked() {
        storage.setLimit(Limit.ZSET_MAX_LISTPACK_ENTRIES, 2);
        set.put(Slice.of("a"), 1);
        set.put(Slice.of("b"), 2);
        set.put(Slice.of("a"), 2.5);
        assertEquals(Encoding.LISTPACK, set.entry().encoding());
        set.put(Slice.of("c"), 3);
        set.compact();
        set.remove(Slice.of("c"));
        assertEquals(Encoding.SKIPLIST, set.entry().encoding());
        set.compact();
        assertEquals(Encoding.LISTPACK, set.entry().encoding());
        assertEquals(List.of(new Scored("b", 2), new Scored("a", 2.5)), read(set.walk()));
        set.remove(Slice.of("b"));
        set.put(Slice.of("x".repeat(65)), 0);
        set.compact();
        assertEquals(Encoding.SKIPLIST, set.entry().encoding());
        TestStorage.assertNoLeak(storage, set);
    }

    @Test
    void theListpackHasTheBytesThatRedisWrites() {
        set.put(Slice.of("b"), 1.5);
        set.put(Slice.of("a"), -0.0);
        assertEquals(
                "140000000400" + "816102" + "0001" + "816202" + "83312e3504" + "ff",
                HexFormat.of().formatHex(set.entry().payload().view(new Slice()).toByteArray()));
    }

    @Test
    void aTableServesAloneAsAQueue() {
        SortedTable table = new SortedTable(storage);
        String huge = "h".repeat(100_000);
        table.put(Slice.of("late"), 30);
        table.put(Slice.of(huge), 20);
        table.put(Slice.of("late"), 10);
        assertEquals("late", table.firstMember().toString());
        assertTrue(table.remove(table.firstMember()));
        assertEquals(huge, table.firstMember().toString());
        assertEquals(20, table.firstScore());
        assertTrue(table.release(100));
        TestStorage.assertNoLeak(storage, set);
    }

    @Test
    void aShortMemberTakesUnder60Bytes() {
        for (int n = 0; n < 50_000; n++) {
            set.put(Slice.of("member:" + (100_000_000 + n)), n);
        }
        assertTrue(set.entry().memoryBytes() < 60 * set.size(), set.entry().memoryBytes() + " bytes");
    }

    private void change(Random random, String member) {
        int choice = random.nextInt(100);
        if (choice < 75) {
            double score = score(random);
            assertEquals(scoreOf(member), set.put(Slice.of(member), score));
            model.removeIf(scored -> scored.member().equals(member));
            model.add(new Scored(member, score));
            model.sort(Comparator.comparingDouble(Scored::score).thenComparing(Scored::member));
        } else if (choice < 98) {
            assertEquals(model.removeIf(scored -> scored.member().equals(member)), set.remove(Slice.of(member)));
        } else {
            int from = random.nextInt(model.size() + 1);
            int to = Math.min(model.size(), from + random.nextInt(20));
            set.removeRange(from, to);
            model.subList(from, to).clear();
        }
    }

    private void checkRanges(Random random) {
        double bound = score(random);
        assertEquals(model.stream().filter(scored -> scored.score() < bound).count(), set.countBelow(bound, false));
        assertEquals(model.stream().filter(scored -> scored.score() <= bound).count(), set.countBelow(bound, true));
        int from = random.nextInt(model.size() + 1);
        int to = Math.min(model.size(), from + random.nextInt(6));
        List<Scored> expected = new ArrayList<>(model.subList(from, to));
        assertEquals(expected, read(set.walk(from, to, false)));
        Collections.reverse(expected);
        assertEquals(expected, read(set.walk(from, to, true)));
    }

    private long rankOf(String member) {
        return IntStream.range(0, model.size())
                .filter(rank -> model.get(rank).member().equals(member))
                .findFirst()
                .orElse(-1);
    }

    private double scoreOf(String member) {
        long rank = rankOf(member);
        return rank < 0 ? Double.NaN : model.get((int) rank).score();
    }

    private static double score(Random random) {
        return switch (random.nextInt(8)) {
            case 0 -> ODD_SCORES[random.nextInt(ODD_SCORES.length)];
            case 1, 2 -> random.nextGaussian();
            default -> random.nextInt(40) - 20;
        };
    }

    private static List<Scored> read(ScoreCursor cursor) {
        List<Scored> read = new ArrayList<>();
        while (cursor.next()) {
            read.add(new Scored(cursor.member().toString(), cursor.score()));
        }
        return read;
    }
}
