package io.aeredis.ds.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageStoreTest {
    private record Allocation(long address, byte[] content) {}

    private final PageStore pages = new PageStore();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void allocationsNeverOverlapAndAllComeBack(long seed) {
        Random random = new Random(seed);
        List<Allocation> live = new ArrayList<>();
        for (int step = 0; step < 20_000; step++) {
            int size = random.nextInt(1 << random.nextInt(18));
            if (live.isEmpty() || random.nextInt(5) < 3) {
                live.add(fill(pages.allocate(size), size, random));
                continue;
            }
            Collections.swap(live, random.nextInt(live.size()), live.size() - 1);
            Allocation old = live.remove(live.size() - 1);
            long moved = pages.reallocate(old.address(), size, old.content().length);
            check(new Allocation(moved, Arrays.copyOf(old.content(), Math.min(size, old.content().length))));
            if (random.nextBoolean()) {
                pages.free(moved);
            } else {
                live.add(fill(moved, size, random));
            }
        }
        assertEquals(
                live.stream().mapToLong(each -> pages.capacity(each.address())).sum(), pages.usedBytes());
        live.forEach(this::check);
        live.forEach(each -> pages.free(each.address()));
        assertEquals(0, pages.usedBytes());
        assertTrue(pages.reservedBytes() <= (SizeClasses.count() + 16L) * PageStore.PAGE_SIZE);
    }

    @Test
    void noSizeWastesMoreThanAQuarter() {
        for (int size = 32; size <= PageStore.MAX_SHARED_SIZE; size++) {
            int slot = SizeClasses.slotSize(SizeClasses.classOf(size));
            assertTrue(slot >= size && slot - size <= slot / 4, size + " gets " + slot);
        }
    }

    @Test
    void growingByteByByteMovesOnlyLogarithmicallyOften() {
        Block block = new Block(pages, 0);
        int moves = 0;
        for (int length = 1; length <= 1 << 24; length++) {
            int capacity = block.capacity();
            block.resize(length);
            moves += block.capacity() == capacity ? 0 : 1;
        }
        assertTrue(moves < 120, moves + " moves");
    }

    private Allocation fill(long address, int size, Random random) {
        byte[] content = new byte[size];
        Arrays.fill(content, (byte) random.nextInt());
        System.arraycopy(content, 0, pages.array(address), PageStore.offset(address), size);
        return new Allocation(address, content);
    }

    private void check(Allocation allocation) {
        int start = PageStore.offset(allocation.address());
        assertArrayEquals(
                allocation.content(),
                Arrays.copyOfRange(pages.array(allocation.address()), start, start + allocation.content().length));
    }
}
