package io.aeredis.ds.hash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.KeyTable;
import io.aeredis.ds.Limit;
import io.aeredis.ds.Reclaimer;
import io.aeredis.ds.Storage;
import io.aeredis.ds.TestStorage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HashValueTest {
    private record Stored(String value, long expiresAt) {}

    private final Storage storage = TestStorage.seeded(1);
    private final KeyTable table = new KeyTable(storage);
    private final HashValue hash = table.add(Slice.of("key"), new Entry(storage), HashValue.class);
    private final Map<String, Stored> model = new HashMap<>();

    @ParameterizedTest
    @CsvSource({"1, 20, 1000, LISTPACKEX", "2, 100, 40, HASHTABLE", "3, 3000, 512, HASHTABLE"})
    void behavesLikeAMapWithDeadlines(long seed, int variety, int maxListpackEntries, Encoding encodingInTheEnd) {
        storage.setLimit(Limit.HASH_MAX_LISTPACK_ENTRIES, maxListpackEntries);
        storage.setLimit(Limit.HASH_MAX_LISTPACK_VALUE, 1000);
        Random random = new Random(seed);
        for (long now = 1; now < 20_000; now++) {
            String field = TestStorage.word(random, variety);
            change(field, now, random);
            Stored expected = model.get(field);
            assertEquals(expected, expected == null ? hash.get(Slice.of(field)) : stored(hash, Slice.of(field)));
            assertEquals(model.size(), hash.size());
        }
        assertEquals(encodingInTheEnd, hash.entry().encoding());
        assertEquals(1, table.withExpiringFieldsSize());
        Entry copy = new Entry(storage);
        copy.draftCopyOf(hash.entry());
        Map<String, Stored> copied = new HashMap<>();
        ((HashValue) copy.value())
                .forEachMember(field -> copied.put(field.toString(), stored((HashValue) copy.value(), field)));
        assertEquals(model, copied);
        assertTrue(copy.hasExpiringFields());
        hash.entry().reset(StringValue.class, Entry.NO_EXPIRY, 0);
        assertEquals(0, table.withExpiringFieldsSize());
        Reclaimer.releaseNow(table);
        TestStorage.assertNoLeak(storage, copy.value());
    }

    private void change(String field, long now, Random random) {
        Stored old = model.get(field);
        int action = random.nextInt(20);
        if (action < 10 || old == null) {
            boolean keeps = random.nextBoolean();
            String value = TestStorage.word(random, 1000);
            assertEquals(old == null, hash.put(Slice.of(field), Slice.of(value), keeps));
            model.put(field, new Stored(value, keeps && old != null ? old.expiresAt() : Entry.NO_EXPIRY));
        } else if (action < 16) {
            long expiresAt = action == 10 ? Entry.NO_EXPIRY : now + random.nextInt(300);
            hash.setExpiresAt(Slice.of(field), expiresAt);
            model.put(field, new Stored(old.value(), expiresAt));
        } else if (action < 19) {
            assertTrue(hash.remove(Slice.of(field)));
            model.remove(field);
        } else {
            hash.removeExpired(
                    now,
                    Integer.MAX_VALUE,
                    gone -> assertTrue(model.remove(gone.toString()).expiresAt() < now));
            long first = model.values().stream()
                    .mapToLong(Stored::expiresAt)
                    .filter(time -> time > 0)
                    .min()
                    .orElse(Long.MAX_VALUE);
            assertTrue(first >= now);
            assertEquals(first, hash.firstExpiry());
        }
    }

    private static Stored stored(HashValue source, Slice field) {
        return new Stored(source.get(field).toString(), source.expiresAt(field));
    }
}
