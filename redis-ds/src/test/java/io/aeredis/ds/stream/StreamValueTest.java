package io.aeredis.ds.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.Storage;
import io.aeredis.ds.TestStorage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.Block;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamValueTest {
    private record Words(List<String> words) implements EntryWords {
        @Override
        public int fieldCount() {
            return words.size() / 2;
        }

        @Override
        public Slice field(int index) {
            return Slice.of(words.get(2 * index));
        }

        @Override
        public Slice value(int index) {
            return Slice.of(words.get(2 * index + 1));
        }
    }

    private final Storage storage = TestStorage.seeded(1);
    private final StreamValue stream = TestStorage.draft(storage, StreamValue.class);
    private final NavigableMap<StreamId, List<String>> model = new TreeMap<>();

    @ParameterizedTest
    @CsvSource({"1, 1, 0", "2, 7, 4096", "3, 300, 0", "4, 0, 500"})
    void behavesLikeATreeMap(long seed, int maxEntries, int maxBytes) {
        storage.setLimit(Limit.STREAM_NODE_MAX_ENTRIES, maxEntries);
        storage.setLimit(Limit.STREAM_NODE_MAX_BYTES, maxBytes);
        Random random = new Random(seed);
        for (int step = 0; step < 8000; step++) {
            StreamId id = new StreamId(stream.lastId().millis() - random.nextInt(150), random.nextInt(2));
            int choice = random.nextInt(100);
            if (choice < 60) {
                appendAny(random);
            } else if (choice < 85) {
                assertEquals(model.remove(id) != null, stream.delete(id));
            } else if (choice < 99) {
                checkRange(id, new StreamId(id.millis() + random.nextInt(30), random.nextInt(2)));
            } else {
                trimAny(random, id);
            }
            assertEquals(model.size(), stream.length());
            assertEquals(model.isEmpty() ? StreamId.MIN : model.firstKey(), stream.firstId());
            assertEquals(model.isEmpty() ? StreamId.MIN : model.lastKey(), stream.topId());
        }
        Entry copy = new Entry(storage);
        copy.draftCopyOf(stream.entry());
        assertEquals(
                List.copyOf(model.entrySet()), walk(((StreamValue) copy.value()).range(StreamId.MIN, StreamId.MAX)));
        assertEquals(storage.usedBytes(), stream.entry().memoryBytes() + copy.memoryBytes());
        TestStorage.assertNoLeak(storage, stream, copy.value());
    }

    /** The bytes are from a DUMP of the same stream in Redis 7.2. */
    @Test
    void nodesHaveTheLayoutOfRdbFiles() {
        stream.append(new StreamId(5, 3), new Words(List.of("f", "v")));
        stream.append(new StreamId(6, 0), new Words(List.of("g", "7", "h", "w")));
        stream.append(new StreamId(6, 1), new Words(List.of("f", "x")));
        stream.delete(new StreamId(5, 3));
        Block node = ((StreamData) stream.entry().large()).nodes.first().getValue();
        assertEquals(
                "3f0000001800020101010101816602000103010001000181760204010001"
                        + "0101dffd0202018167020701816802817702080102010101dffe028178020401ff",
                HexFormat.of().formatHex(node.view(new Slice()).toByteArray()));
    }

    @Test
    void idsAreUnsigned() {
        List<StreamId> ids = List.of(new StreamId(1, -1), new StreamId(Long.MIN_VALUE, 0), StreamId.MAX);
        ids.forEach(id -> append(id, List.of("f", "v")));
        assertEquals(ids, List.copyOf(model.keySet()));
        checkRange(StreamId.MIN, StreamId.MAX);
        assertEquals("1-18446744073709551615", ids.get(0).toString());
        assertEquals(new StreamId(2, 0), ids.get(0).next());
        assertEquals(ids.get(0), new StreamId(2, 0).previous());
    }

    private void appendAny(Random random) {
        StreamId id = random.nextBoolean()
                ? stream.lastId().next()
                : new StreamId(stream.lastId().millis() + 1, random.nextInt(2));
        List<String> words = new ArrayList<>();
        for (int i = random.nextInt(4) / 3; i >= 0; i--) {
            words.add(random.nextInt(5) == 0 ? TestStorage.word(random, 500) : "field");
            words.add(TestStorage.word(random, 500));
        }
        append(id, words);
    }

    private void append(StreamId id, List<String> words) {
        stream.append(id, new Words(words));
        model.put(id, words);
    }

    private void trimAny(Random random, StreamId minId) {
        boolean byLength = random.nextBoolean();
        int maxLength = random.nextInt(600);
        boolean wholeNodes = random.nextBoolean();
        long due = byLength
                ? Math.max(0, model.size() - maxLength)
                : model.headMap(minId).size();
        long removed = stream.trim(new Trim(
                byLength ? maxLength : Long.MAX_VALUE, byLength ? StreamId.MIN : minId, wholeNodes, Long.MAX_VALUE));
        assertTrue(wholeNodes ? removed <= due : removed == due, removed + " of " + due);
        for (long i = 0; i < removed; i++) {
            model.pollFirstEntry();
        }
    }

    private void checkRange(StreamId low, StreamId high) {
        NavigableMap<StreamId, List<String>> part =
                low.isAfter(high) ? new TreeMap<>() : model.subMap(low, true, high, true);
        assertEquals(List.copyOf(part.entrySet()), walk(stream.range(low, high)));
        assertEquals(List.copyOf(part.descendingMap().entrySet()), walk(stream.reverseRange(low, high)));
    }

    private static List<Map.Entry<StreamId, List<String>>> walk(StreamCursor cursor) {
        List<Map.Entry<StreamId, List<String>>> entries = new ArrayList<>();
        while (cursor.next()) {
            List<String> words = new ArrayList<>();
            cursor.forEachWord(word -> words.add(word.toString()));
            assertEquals(words.size(), 2 * cursor.fieldCount());
            entries.add(Map.entry(cursor.id(), words));
        }
        return entries;
    }
}
