package io.aeredis.ds.zset;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Reclaimer;
import io.aeredis.ds.Storage;
import io.aeredis.ds.TestStorage;
import io.aeredis.ds.bytes.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sizes at which runs split and join on several levels. A member is a number, whose score it may share with others. */
class SortedTableTest {
    private static final int MEMBERS = 10_000;

    private final Storage storage = TestStorage.seeded(1);
    private final SortedTable table = new SortedTable(storage);
    private final List<Integer> model = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "2, -1, 1", "3, 0, 1", "4, 0, 100", "5, 0, 1000000"})
    void agreesWithASortedListWhileGrowingAndEmptying(long seed, int direction, int membersPerScore) {
        Random random = new Random(seed);
        for (int wave = 0; wave < 3; wave++) {
            for (int i = 0; i < MEMBERS; i++) {
                int number = direction == 0 ? random.nextInt(2 * MEMBERS) : MEMBERS + direction * i;
                add(number, Math.floorDiv(number, membersPerScore));
            }
            assertAgrees();
            for (int step = 0; !model.isEmpty(); step++) {
                removeSome(random, wave, membersPerScore);
                if (step % 200 == 0) {
                    assertAgrees();
                }
            }
            assertAgrees();
        }
        add(1, 1);
        Reclaimer.releaseNow(table);
        assertEquals(0, storage.usedBytes());
    }

    @Test
    void releasingInStepsFreesEverything() {
        for (int number = 0; number < MEMBERS; number++) {
            add(number, number);
        }
        int steps = 1;
        while (!table.release(10)) {
            steps++;
        }
        assertTrue(steps > MEMBERS / 10, steps + " steps");
        assertEquals(0, storage.usedBytes());
    }

    private void add(int number, double score) {
        table.put(name(number), score);
        int found = Collections.binarySearch(model, number);
        if (found < 0) {
            model.add(-found - 1, number);
        }
    }

    /** The waves take from the front, from the back, and from anywhere. */
    private void removeSome(Random random, int wave, int membersPerScore) {
        int rank = wave == 0 ? 0 : wave == 1 ? model.size() - 1 : random.nextInt(model.size());
        int number = model.get(rank);
        assertEquals(rank, table.countBefore(Math.floorDiv(number, membersPerScore), name(number), false));
        if (random.nextInt(100) > 0) {
            assertTrue(table.remove(name(model.remove(rank))));
        } else {
            int from = Math.max(0, rank - random.nextInt(200));
            table.removeRange(from, rank + 1);
            model.subList(from, rank + 1).clear();
        }
    }

    private void assertAgrees() {
        assertEquals(model, read(table.walk(0, table.size(), false)));
        List<Integer> backwards = read(table.walk(0, table.size(), true));
        Collections.reverse(backwards);
        assertEquals(model, backwards);
        assertEquals(storage.usedBytes(), table.memoryBytes());
    }

    private static List<Integer> read(ScoreCursor cursor) {
        List<Integer> numbers = new ArrayList<>();
        while (cursor.next()) {
            numbers.add(Integer.parseInt(cursor.member().toString()) - 1_000_000);
        }
        return numbers;
    }

    /** All names are as long, so that they sort as their numbers do. */
    private static Slice name(int number) {
        return Slice.of(Integer.toString(1_000_000 + number));
    }
}
