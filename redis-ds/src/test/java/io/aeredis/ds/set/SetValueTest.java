package io.aeredis.ds.set;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.Storage;
import io.aeredis.ds.TestStorage;
import io.aeredis.ds.bytes.Slice;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SetValueTest {
    private final Storage storage = TestStorage.seeded(1);
    private final SetValue set = TestStorage.draft(storage, SetValue.class);

    @ParameterizedTest
    @CsvSource({"1, 12, false", "2, 5000, false", "3, 400, true", "4, 3000, true"})
    void behavesLikeAHashSet(long seed, int variety, boolean onlyIntegers) {
        Random random = new Random(seed);
        Set<String> model = new HashSet<>();
        for (int step = 0; step < 20_000; step++) {
            int n = random.nextInt(variety);
            String member =
                    onlyIntegers ? Long.toString((long) (n - 100) << (n % 40)) : TestStorage.word(random, variety);
            switch (random.nextInt(4)) {
                case 0, 1 -> assertEquals(model.add(member), set.add(Slice.of(member)));
                case 2 -> assertEquals(model.remove(member), set.remove(Slice.of(member)));
                default -> assertEquals(model.contains(member), set.contains(Slice.of(member)));
            }
            assertEquals(model.size(), set.size());
            assertTrue(model.isEmpty() || model.contains(set.randomMember().toString()));
        }
        Entry copy = new Entry(storage);
        copy.draftCopyOf(set.entry());
        assertEquals(model, members((SetValue) copy.value()));
        assertEquals(storage.usedBytes(), set.entry().memoryBytes() + copy.memoryBytes());
        TestStorage.assertNoLeak(storage, set, copy.value());
    }

    @Test
    void convertsAtTheThresholds() {
        storage.setLimit(Limit.SET_MAX_LISTPACK_ENTRIES, 3);
        set.add(Slice.of("7"));
        assertEquals(Encoding.INTSET, set.entry().encoding());
        set.add(Slice.of("07"));
        set.add(Slice.of("b"));
        assertEquals(Encoding.LISTPACK, set.entry().encoding());
        set.add(Slice.of("c"));
        assertEquals(Encoding.HASHTABLE, set.entry().encoding());
        assertEquals(Set.of("7", "07", "b", "c"), members(set));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 150})
    void samplesEveryMemberAboutEquallyOften(int count) {
        IntStream.range(0, 200).forEach(n -> set.add(Slice.of("m" + n)));
        Map<String, Integer> picks = new HashMap<>();
        for (int round = 0; round < 120_000 / count; round++) {
            Set<String> sample = new HashSet<>();
            set.sample(count, member -> assertTrue(sample.add(member.toString())));
            assertEquals(count, sample.size());
            sample.forEach(member -> picks.merge(member, 1, Integer::sum));
        }
        assertEquals(200, picks.size());
        picks.values().forEach(times -> assertEquals(600, times, 120));
    }

    private static Set<String> members(SetValue set) {
        Set<String> members = new HashSet<>();
        set.forEachMember(member -> assertTrue(members.add(member.toString())));
        return members;
    }
}
