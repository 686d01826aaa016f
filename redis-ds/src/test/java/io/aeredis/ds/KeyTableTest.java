package io.aeredis.ds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTableTest {
    private record Stored(String content, long expiresAt) {}

    private final Storage storage = TestStorage.seeded(1);
    private final KeyTable table = new KeyTable(storage);
    private final Entry entry = new Entry(storage);
    private final Map<String, Stored> model = new HashMap<>();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void recordsKeepTheirContentThroughEveryChangeOfShape(long seed) {
        Random random = new Random(seed);
        for (int step = 0; step < 30_000; step++) {
            String key = TestStorage.word(random, 400);
            assertEquals(model.containsKey(key), table.find(Slice.of(key), entry));
            if (model.containsKey(key)) {
                assertEquals(model.get(key), stored(entry));
                change(key, random);
            } else {
                table.add(Slice.of(key), entry, StringValue.class);
                model.put(key, new Stored("", Entry.NO_EXPIRY));
            }
        }
        Map<String, Stored> found = new HashMap<>();
        table.forEach(each -> found.put(each.key().toString(), stored(each)));
        assertEquals(model, found);
        found.clear();
        long cursor = 0;
        do {
            cursor = table.scanExpiring(cursor, each -> found.put(each.key().toString(), stored(each)));
        } while (cursor != 0);
        model.values().removeIf(stored -> stored.expiresAt() == Entry.NO_EXPIRY);
        assertEquals(model, found);
        storage.reclaimer().releaseLater(table);
        TestStorage.assertNoLeak(storage);
    }

    @Test
    void twoTypesOfOneNameAreRefused() {
        List<ValueType> twice = List.of(new StringValue.Type(), new StringValue.Type());
        assertEquals(
                "Two value types are named 'string'",
                assertThrows(IllegalArgumentException.class, () -> new Storage(twice, new Random(1)))
                        .getMessage());
    }

    private void change(String key, Random random) {
        Stored old = model.remove(key);
        String text = Character.toString('a' + random.nextInt(26)).repeat(random.nextInt(1 << random.nextInt(16)));
        long expiresAt = random.nextBoolean() ? Entry.NO_EXPIRY : random.nextInt(1000);
        switch (random.nextInt(7)) {
            case 0 -> {
                entry.reset(StringValue.class, expiresAt, text.length());
                entry.payload().set(Slice.of(text));
                model.put(key, new Stored(text, expiresAt));
            }
            case 1 -> {
                entry.payload().append(Slice.of(text));
                model.put(key, new Stored(old.content() + text, old.expiresAt()));
            }
            case 2 -> {
                int cut = random.nextInt(old.content().length() + 1);
                entry.payload().splice(0, cut, 0);
                model.put(key, new Stored(old.content().substring(cut), old.expiresAt()));
            }
            case 3, 4 -> {
                entry.setExpiresAt(expiresAt);
                model.put(key, new Stored(old.content(), expiresAt));
            }
            default -> {
                String newKey = TestStorage.word(random, 400);
                entry.unlink();
                if (model.putIfAbsent(newKey, old) == null) {
                    table.adopt(Slice.of(newKey), entry);
                } else {
                    entry.discard(false);
                }
            }
        }
    }

    private static Stored stored(Entry entry) {
        return new Stored(((StringValue) entry.value()).bytes().toString(), entry.expiresAt());
    }
}
