package io.aeredis.ds;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.ServiceLoader;
import java.util.SplittableRandom;

/** Sets up storage for tests of value types. */
public final class TestStorage {
    private TestStorage() {}

    public static Storage seeded(long seed) {
        return new Storage(ServiceLoader.load(ValueType.class), new SplittableRandom(seed));
    }

    /** Returns an empty value under no key. */
    public static <V extends Value> V draft(Storage storage, Class<V> type) {
        return new Entry(storage).draft(type);
    }

    /** Frees the values in small steps, and checks that every byte of the storage has come back. */
    public static void assertNoLeak(Storage storage, Value... values) {
        for (Value value : values) {
            value.entry().discard(true);
        }
        while (storage.reclaimer().pendingCount() > 0) {
            storage.reclaimer().step();
        }
        assertEquals(0, storage.usedBytes());
    }

    /** Returns one of about {@code variety} words: integers of all widths, short text, and now and then long text. */
    public static String word(Random random, int variety) {
        int n = random.nextInt(variety);
        return switch (n % 8) {
            case 0, 1 -> Integer.toString(n - variety / 2);
            case 2 -> Long.toString((long) -n << (n % 56));
            case 3 -> "x".repeat(n % 300) + n;
            default -> "w" + n;
        };
    }
}
