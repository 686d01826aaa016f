package io.aeredis.ds.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.Slice;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockTest {
    private final PageStore pages = new PageStore();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void changesAtAnyPlaceAgreeWithAStringBuilder(long seed) {
        Random random = new Random(seed);
        Block block = new Block(pages, 0);
        StringBuilder model = new StringBuilder();
        for (int step = 0; step < 8000; step++) {
            boolean growing = step / 2000 % 2 == 0;
            int removed = Math.min(random.nextInt(growing ? 10 : 50), model.length());
            int places = model.length() - removed + 1;
            int at = random.nextInt(random.nextInt(4) > 0 ? Math.min(8, places) : places);
            String inserted = Character.toString('a' + step % 26).repeat(random.nextInt(growing ? 50 : 10));
            block.splice(at, removed, inserted.length());
            Slice.of(inserted).copyTo(block.array(), block.offset() + at);
            model.replace(at, at + removed, inserted);
            if (random.nextInt(50) == 0) {
                block.relocate();
            }
            assertEquals(model.toString(), block.view(new Slice()).toString(), "step " + step);
            assertTrue(block.capacity() <= 2 * model.length() + 32, "step " + step);
        }
        block.free();
        assertEquals(0, pages.usedBytes());
    }

    @Test
    void changesAtTheFrontSeldomMoveTheRest() {
        Block block = new Block(pages, 4000);
        int moves = 0;
        for (int step = 0; step < 400; step++) {
            int end = block.offset() + block.length();
            block.splice(6, step < 200 ? 0 : 20, step < 200 ? 20 : 0);
            moves += block.offset() + block.length() == end ? 0 : 1;
        }
        assertTrue(moves < 40, moves + " moves");
    }
}
