package io.aeredis.server.feature.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BacklogTest {
    @Test
    void givesBackEveryByteThatItHoldsAndFreesTheRest() {
        Random random = new Random(1);
        long first = 5_000_000_007L;
        byte[] stream = new byte[8 << 20];
        random.nextBytes(stream);
        Backlog backlog = new Backlog(first);
        int end = 0;
        while (end < stream.length - 200_000) {
            int length = random.nextInt(random.nextBoolean() ? 100 : 200_000);
            backlog.append(stream, end, length);
            end += length - random.nextInt(length / 2 + 1);
            backlog.dropAfter(first + end);
            backlog.dropBefore(first + end - random.nextInt(300_000));
            for (long at = backlog.start(); at < backlog.end(); ) {
                ByteBuffer view = backlog.view(at, backlog.end());
                assertEquals(ByteBuffer.wrap(stream, (int) (at - first), view.remaining()), view);
                at += view.remaining();
            }
            assertEquals(first + end, backlog.end());
            assertTrue(backlog.memoryBytes() < 600_000);
        }
    }
}
