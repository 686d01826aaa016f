package io.aeredis.ds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlotIndexTest {
    private final Storage storage = TestStorage.seeded(1);
    private final KeyTable table = new KeyTable(storage, true);
    private final Entry entry = new Entry(storage);

    @ParameterizedTest
    @CsvSource({"123456789,12739", "foo,12182", "{foo}bar,12182", "a{foo}{bar},12182", "'',0"})
    void slotsAreThoseOfRedis(String key, int slot) {
        assertEquals(slot, HashSlots.of(Slice.of(key)));
    }

    @Test
    void anEmptyOrOpenTagIsNone() {
        assertNotEquals(HashSlots.of(Slice.of("{}{foo}a")), HashSlots.of(Slice.of("{}{foo}b")));
        assertNotEquals(HashSlots.of(Slice.of("a{foo")), HashSlots.of(Slice.of("b{foo")));
    }

    @Test
    void followsKeysThatComeGoGrowAndAreMoved() {
        Random random = new Random(1);
        Compaction compaction = new Compaction(storage, 1, index -> table);
        Set<Slice> model = new HashSet<>();
        for (int step = 0; step < 120_000; step++) {
            int n = random.nextInt(20_000);
            Slice key = Slice.of(n % 2 == 0 ? "key" + n : "{" + n % 7 + "}" + n);
            boolean shrinking = step > 60_000;
            if (!table.find(key, entry)) {
                if (!shrinking) {
                    table.add(key, entry, StringValue.class);
                    model.add(key);
                }
            } else if (random.nextInt(shrinking ? 2 : 8) == 0) {
                entry.unlink();
                entry.discard(false);
                model.remove(key);
            } else {
                ((StringValue) entry.value()).set(Slice.of("x".repeat(random.nextInt(100))));
            }
            if (step > 100_000) {
                compaction.step(20);
            }
        }
        assertTrue(compaction.keyHits() > 0);
        Map<Integer, Set<Slice>> bySlot =
                model.stream().collect(Collectors.groupingBy(HashSlots::of, Collectors.toSet()));
        for (int slot = 0; slot < HashSlots.COUNT; slot++) {
            Set<Slice> expected = bySlot.getOrDefault(slot, Set.of());
            assertEquals(expected.size(), table.sizeOfSlot(slot));
            assertEquals(
                    expected.stream().sorted().toList(),
                    table.keysOfSlot(slot, Long.MAX_VALUE).stream().sorted().toList());
            assertEquals(Math.min(2, expected.size()), table.keysOfSlot(slot, 2).size());
        }
        storage.reclaimer().releaseLater(table);
        TestStorage.assertNoLeak(storage);
    }
}
