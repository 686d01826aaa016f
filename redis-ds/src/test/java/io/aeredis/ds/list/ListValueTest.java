package io.aeredis.ds.list;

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
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListValueTest {
    private final Storage storage = TestStorage.seeded(1);
    private final ListValue list = TestStorage.draft(storage, ListValue.class);
    private final List<String> model = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"1, -2, 0, 1000", "2, -1, 1, 1000", "3, 4, 0, 1000", "4, 5, 2, 100", "5, 0, 1, 1", "6, 16, 1, 200"})
    void behavesLikeAnArrayList(long seed, int fill, int depth, int packedThreshold) {
        storage.setLimit(Limit.LIST_MAX_LISTPACK_SIZE, fill);
        storage.setLimit(Limit.LIST_COMPRESS_DEPTH, depth);
        storage.setLimit(Limit.LIST_PACKED_THRESHOLD, packedThreshold);
        Random random = new Random(seed);
        for (int step = 0; step < 12_000; step++) {
            String word = TestStorage.word(random, 400);
            if (model.isEmpty() || random.nextInt(10) < (step % 4000 < 2500 ? 8 : 2)) {
                grow(random, word);
            } else {
                change(random, word);
            }
            assertEquals(model.size(), list.size());
            checkReads(random, word);
        }
        Entry copy = new Entry(storage);
        copy.draftCopyOf(list.entry());
        ListValue rebuilt = rebuildFromNodes();
        assertEquals(model, elements((ListValue) copy.value()));
        assertEquals(model, elements(rebuilt));
        assertEquals(
                storage.usedBytes(),
                list.entry().memoryBytes()
                        + copy.memoryBytes()
                        + rebuilt.entry().memoryBytes());
        TestStorage.assertNoLeak(storage, list, copy.value(), rebuilt);
    }

    @Test
    void convertsAtTheLimitAndBackAtHalfOfIt() {
        storage.setLimit(Limit.LIST_MAX_LISTPACK_SIZE, 4);
        list.pushAll(End.RIGHT, n -> Slice.of("e" + n), 0, 4);
        assertEquals(Encoding.LISTPACK, list.entry().encoding());
        list.push(End.RIGHT, Slice.of("e4"));
        list.drop(End.RIGHT, 2);
        assertEquals(Encoding.QUICKLIST, list.entry().encoding());
        list.drop(End.LEFT, 1);
        assertEquals(Encoding.LISTPACK, list.entry().encoding());
        assertEquals(List.of("e1", "e2"), elements(list));
    }

    @Test
    void manyEmptyElementsDoNotShareOneListpack() {
        list.pushAll(End.LEFT, unused -> new Slice(), 0, 100_000);
        assertEquals(Encoding.QUICKLIST, list.entry().encoding());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void exactlyTheInnerNodesAreCompressed(int depth) {
        storage.setLimit(Limit.LIST_MAX_LISTPACK_SIZE, 3);
        storage.setLimit(Limit.LIST_COMPRESS_DEPTH, depth);
        Random random = new Random(depth);
        for (int step = 0; step < 4000; step++) {
            String word = "z".repeat(100) + random.nextInt(20);
            if (model.size() < 5 || random.nextInt(10) < (step % 400 < 250 ? 8 : 2)) {
                grow(random, word);
            } else {
                change(random, word);
            }
            if (list.entry().isLarge()) {
                assertEquals(Math.max(figure("ql_nodes") - 2 * depth, 0), figure("ql_compressed_nodes"));
            }
        }
    }

    @Test
    void compressionSavesMemory() {
        storage.setLimit(Limit.LIST_COMPRESS_DEPTH, 1);
        list.pushAll(End.RIGHT, n -> Slice.of("a rather repetitive element " + n), 0, 20_000);
        assertTrue(storage.usedBytes() < figure("ql_uncompressed_size") / 3, list::describeStructure);
    }

    @Test
    void insertingAtOneSpotKeepsTheNodesFilled() {
        storage.setLimit(Limit.LIST_MAX_LISTPACK_SIZE, 100);
        list.pushAll(End.RIGHT, n -> Slice.of("e" + n), 0, 200);
        for (int i = 0; i < 1800; i++) {
            list.insert(i % 2 == 0 ? 50 : list.size() - 50, Slice.of("x"));
        }
        assertTrue(figure("ql_nodes") <= 45, list::describeStructure);
    }

    private void grow(Random random, String word) {
        int index = switch (random.nextInt(3)) {
            case 0 -> 0;
            case 1 -> model.size();
            default -> random.nextInt(model.size() + 1);
        };
        model.add(index, word);
        list.insert(index, Slice.of(word));
    }

    private void change(Random random, String word) {
        End end = random.nextBoolean() ? End.LEFT : End.RIGHT;
        int count = Math.min(random.nextInt(1 << random.nextInt(5)), model.size());
        switch (random.nextInt(3)) {
            case 0 -> {
                int index = random.nextInt(model.size());
                model.set(index, word);
                list.set(index, Slice.of(word));
            }
            case 1 -> {
                int first = end == End.LEFT ? 0 : model.size() - count;
                model.subList(first, first + count).clear();
                list.drop(end, count);
            }
            default -> {
                int removed = 0;
                for (; removed < count && model.contains(word); removed++) {
                    model.remove(end == End.LEFT ? model.indexOf(word) : model.lastIndexOf(word));
                }
                assertEquals(removed, list.remove(Slice.of(word), end, count));
            }
        }
    }

    private void checkReads(Random random, String word) {
        if (model.isEmpty() || random.nextInt(8) > 0) {
            return;
        }
        int index = random.nextInt(model.size());
        assertEquals(model.get(index), list.get(index).toString());
        assertEquals(model.indexOf(word), list.indexOf(Slice.of(word)));
        int count = random.nextInt(model.size() - index + 1);
        List<String> backwards = new ArrayList<>();
        list.forEach(End.RIGHT, model.size() - index - count, count, element -> backwards.add(element.toString()));
        Collections.reverse(backwards);
        assertEquals(model.subList(index, index + count), backwards);
    }

    private ListValue rebuildFromNodes() {
        ListValue rebuilt = TestStorage.draft(storage, ListValue.class);
        BooleanSupplier step = list.visitNodes(new ListValue.NodeVisitor() {
            @Override
            public void listpack(Slice bytes) {
                rebuilt.appendListpack(bytes);
            }

            @Override
            public void plain(Slice element) {
                assertTrue(element.length() >= storage.limit(Limit.LIST_PACKED_THRESHOLD));
                rebuilt.push(End.RIGHT, element);
            }
        });
        for (long left = list.nodeCount(); left > 0; left--) {
            assertEquals(left > 1, step.getAsBoolean());
        }
        return rebuilt;
    }

    private int figure(String name) {
        Matcher figure = Pattern.compile(name + ":(\\d+)").matcher(list.describeStructure());
        assertTrue(figure.find());
        return Integer.parseInt(figure.group(1));
    }

    private static List<String> elements(ListValue list) {
        List<String> elements = new ArrayList<>();
        list.forEach(End.LEFT, 0, list.size(), element -> elements.add(element.toString()));
        return elements;
    }
}
