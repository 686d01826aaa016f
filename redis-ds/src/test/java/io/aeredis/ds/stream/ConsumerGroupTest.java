package io.aeredis.ds.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.TestStorage;
import io.aeredis.ds.bytes.Slice;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsumerGroupTest {
    private final Storage storage = TestStorage.seeded(1);
    private final StreamValue stream = TestStorage.draft(storage, StreamValue.class);
    private final ConsumerGroup group = stream.addGroup(Slice.of("g"));
    private final NavigableMap<StreamId, PendingEntry> model = new TreeMap<>();

    @ParameterizedTest
    @CsvSource({"1, 10", "2, 300", "3, 5000"})
    void pendingEntriesBehaveLikeATreeMap(long seed, int variety) {
        Random random = new Random(seed);
        for (int step = 0; step < 45_000; step++) {
            StreamId id = new StreamId(random.nextInt(variety) - 3, random.nextInt(2) - 1);
            StreamConsumer consumer = consumer("c" + random.nextInt(4));
            boolean filling = step / 15_000 != 1;
            if (random.nextInt(5000) == 0) {
                group.removeConsumer(consumer);
                model.values().removeIf(entry -> entry.owner().equals(consumer));
            } else if (random.nextInt(20) < (filling ? 15 : 1)) {
                PendingEntry entry = new PendingEntry(id, consumer, step, random.nextLong());
                group.putPending(entry);
                model.put(id, entry);
            } else {
                assertEquals(model.get(id), group.pending(id));
                assertEquals(model.remove(id) != null, group.acknowledge(id));
            }
            assertEquals(model.size(), group.pendingIds().size());
            assertEquals(model.higherKey(id), group.pendingIds().higher(id));
            assertEquals(
                    model.isEmpty() ? null : model.lastKey(), group.pendingIds().last());
        }
        Entry copy = new Entry(storage);
        copy.draftCopyOf(stream.entry());
        checkOwners(group);
        checkOwners(((StreamValue) copy.value()).group(group.name()));
        assertEquals(storage.usedBytes(), stream.entry().memoryBytes() + copy.memoryBytes());
        stream.removeGroup(group);
        TestStorage.assertNoLeak(storage, stream, copy.value());
    }

    @Test
    void runsStayFullWhenMostEntriesAreAcknowledged() {
        int count = 64_000;
        IntStream.range(0, count).forEach(n -> group.putPending(new PendingEntry(id(n), consumer("c"), 0, 1)));
        assertEquals(1000, group.pendingIds().runs.size());
        IntStream.range(0, count).filter(n -> n % 64 != 0).forEach(n -> group.acknowledge(id(n)));
        assertEquals(1000, group.pendingIds().size());
        assertTrue(group.pendingIds().runs.size() < 64);
        TestStorage.assertNoLeak(storage, stream);
    }

    private static StreamId id(int n) {
        return new StreamId(n, 0);
    }

    private StreamConsumer consumer(String name) {
        StreamConsumer known = group.consumer(Slice.of(name));
        return known != null ? known : group.addConsumer(Slice.of(name), 0);
    }

    private void checkOwners(ConsumerGroup checked) {
        for (StreamConsumer consumer : checked.consumers()) {
            SortedIds owned = consumer.pendingIds();
            List<StreamId> ids = Stream.iterate(owned.first(), Objects::nonNull, owned::higher)
                    .toList();
            assertEquals(
                    model.values().stream()
                            .filter(entry -> entry.owner().name().equals(consumer.name()))
                            .map(PendingEntry::id)
                            .toList(),
                    ids);
            ids.forEach(id -> assertSame(consumer, checked.pending(id).owner()));
        }
    }
}
