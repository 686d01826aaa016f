package io.aeredis.ds.dict;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.SipHash;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.PageStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DictTest {
    private final PageStore pages = new PageStore();
    private final Dict dict = new Dict(
            pages,
            new SipHash(1, 2),
            (address, into) -> into.wrap(pages.array(address), PageStore.offset(address), Long.BYTES));
    private final Map<Long, Long> addresses = new HashMap<>();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void agreesWithAHashMapWhileGrowingAndShrinking(long seed) {
        Random random = new Random(seed);
        for (int addPercent : new int[] {90, 1, 60, 0}) {
            for (int step = 0; step < 120_000; step++) {
                long key = random.nextInt(30_000);
                assertEquals(addresses.getOrDefault(key, PageStore.NULL), dict.find(bytes(key), dict.hash(bytes(key))));
                set(key, random.nextInt(100) < addPercent);
            }
            List<Long> visited = new ArrayList<>();
            dict.forEach(visited::add);
            assertEquals(addresses.size(), visited.size());
            assertEquals(new HashSet<>(addresses.values()), new HashSet<>(visited));
            assertEquals(pages.usedBytes(), dict.memoryBytes() + dict.size() * Long.BYTES);
        }
        List.copyOf(addresses.keySet()).forEach(key -> set(key, false));
        assertEquals(0, pages.usedBytes());
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void aScanSeesEveryKeyThatStaysHoweverTheTableIsResized(long seed) {
        Random random = new Random(seed);
        Set<Long> unseen = new HashSet<>();
        for (long key = -200; key < 0; key++) {
            set(key, true);
            unseen.add(addresses.get(key));
        }
        int passing = 0;
        int target = 0;
        int stepsInRehash = 0;
        long cursor = 0;
        do {
            cursor = dict.scan(cursor, unseen::remove);
            assertTrue(cursor >= 0 && cursor < 1L << 53);
            target = passing != target ? target : target == 0 ? 1 << (8 + random.nextInt(8)) : 0;
            for (int changes = random.nextInt(400); changes > 0 && passing != target; changes--) {
                boolean grows = passing < target;
                set(grows ? passing++ : --passing, grows);
            }
            stepsInRehash += dict.isRehashing() ? 1 : 0;
        } while (cursor != 0);
        assertEquals(Set.of(), unseen);
        assertTrue(stepsInRehash > 0);
    }

    @Test
    void theTableShrinksWhenMostKeysAreGone() {
        LongStream.range(0, 100_000).forEach(key -> set(key, true));
        LongStream.range(100, 100_000).forEach(key -> set(key, false));
        assertTrue(dict.memoryBytes() <= 128 * 64, dict.describe());
    }

    @Test
    void samplingIsEvenInTheMiddleOfARehash() {
        for (long key = 0; key < 470; key++) {
            set(key, true);
        }
        assertTrue(dict.isRehashing());
        Random random = new Random(1);
        Map<Long, Integer> picks = new HashMap<>();
        for (int i = 0; i < 470 * 400; i++) {
            picks.merge(dict.random(random), 1, Integer::sum);
        }
        assertEquals(new HashSet<>(addresses.values()), picks.keySet());
        picks.values().forEach(times -> assertEquals(400, times, 100));
    }

    @Test
    void drainingInStepsFreesEverything() {
        LongStream.range(0, 14_400).forEach(key -> set(key, true));
        assertTrue(dict.isRehashing());
        int steps = 1;
        while (!dict.drain(100, pages::free)) {
            steps++;
        }
        assertTrue(steps >= 144);
        assertEquals(0, pages.usedBytes());
    }

    private void set(long key, boolean present) {
        long hash = dict.hash(bytes(key));
        Long old = addresses.remove(key);
        if (present) {
            long address = pages.allocate(Long.BYTES);
            LittleEndian.putLong(pages.array(address), PageStore.offset(address), key);
            addresses.put(key, address);
            if (old == null) {
                dict.add(hash, address);
            } else {
                dict.replace(hash, old, address);
            }
        } else if (old != null) {
            dict.remove(hash, old);
        }
        if (old != null) {
            pages.free(old);
        }
    }

    private static Slice bytes(long key) {
        byte[] bytes = new byte[Long.BYTES];
        LittleEndian.putLong(bytes, 0, key);
        return Slice.of(bytes);
    }
}
