package io.aeredis.ds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.NoRoomError;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.set.SetValue;
import io.aeredis.ds.string.StringValue;
import io.aeredis.ds.zset.ScoreCursor;
import io.aeredis.ds.zset.SortedTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CompactionTest {
    private static final int KEYS = 20_000;
    private static final int ELEMENTS = 30_000;

    private final Storage storage = TestStorage.seeded(1);
    private final Random random = new Random(1);
    private final KeyTable table = new KeyTable(storage);
    private final Entry entry = new Entry(storage);
    private final Compaction compaction = new Compaction(storage, 1, index -> table);

    @Test
    void movesKeysWhileTheyChange() {
        Map<String, String> model = new HashMap<>();
        for (int n = 0; n < KEYS; n++) {
            put(model, n);
        }
        for (int n = 0; n < KEYS; n++) {
            if (random.nextInt(5) > 0) {
                remove(model, n);
            }
        }
        long before = storage.activeBytes();
        while (compaction.step(50)) {
            int n = random.nextInt(KEYS);
            remove(model, n);
            if (random.nextInt(5) == 0) {
                put(model, n);
            }
        }
        assertTrue(storage.activeBytes() < before / 2, storage.activeBytes() + " of " + before);
        assertEquals(model.size(), table.size());
        model.forEach((key, value) -> {
            assertTrue(table.find(Slice.of(key), entry));
            assertEquals(value, ((StringValue) entry.value()).bytes().toString());
        });
        List.copyOf(model.keySet()).forEach(key -> remove(model, Integer.parseInt(key)));
        assertEquals(0, table.expiringSize());
        assertEquals(0, storage.usedBytes());
    }

    @Test
    void keepsTheOrderOfASortedSet() {
        SortedTable sorted = new SortedTable(storage);
        table.add(Slice.of("key"), entry, StringValue.class);
        entry.setLarge(Encoding.SKIPLIST, sorted);
        for (int n = 0; n < ELEMENTS; n++) {
            sorted.put(Slice.of("member:" + n), n);
        }
        for (int n = 0; n < ELEMENTS; n++) {
            if (n % 10 != 0) {
                sorted.remove(Slice.of("member:" + n));
            }
        }
        long before = storage.activeBytes();
        runPass();
        assertTrue(storage.activeBytes() < before / 2, storage.activeBytes() + " of " + before);
        int size = ELEMENTS / 10;
        ScoreCursor backwards = sorted.walk(0, size, true);
        for (int rank = size - 1; rank >= 0; rank--) {
            assertTrue(backwards.next());
            assertEquals("member:" + rank * 10, backwards.member().toString());
            ScoreCursor byRank = sorted.walk(rank, rank + 1, false);
            assertTrue(byRank.next());
            assertEquals(rank * 10, sorted.score(byRank.member()));
        }
        Reclaimer.releaseNow(table);
        assertEquals(0, storage.usedBytes());
    }

    @Test
    void stopsADraftBetweenTwoElementsWhenThereIsNoRoom() {
        SetValue set = entry.draft(SetValue.class);
        storage.setRoom(bytes -> storage.reservedBytes() < 1 << 20);
        storage.setInterruptible(true);
        assertThrows(NoRoomError.class, () -> {
            for (int n = 0; n < 1_000_000; n++) {
                set.add(Slice.of("member:" + n));
            }
        });
        TestStorage.assertNoLeak(storage, set);
    }

    private void runPass() {
        boolean more;
        do {
            more = compaction.step(100);
        } while (more);
    }

    private void put(Map<String, String> model, int n) {
        String value = Integer.toString(n).repeat(n % 40 == 0 ? 4000 : 20);
        table.add(Slice.of("" + n), entry, StringValue.class, n % 2 == 0 ? n : Entry.NO_EXPIRY, value.length());
        ((StringValue) entry.value()).set(Slice.of(value));
        model.put("" + n, value);
    }

    private void remove(Map<String, String> model, int n) {
        if (model.remove("" + n) != null) {
            assertTrue(table.find(Slice.of("" + n), entry));
            entry.unlink();
            entry.discard(false);
        }
    }
}
