package io.aeredis.ae;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class EventLoopTest {
    private static final class FakeClock implements Clock {
        long nanos;

        void advanceMillis(long millis) {
            nanos += millis * 1_000_000;
        }

        @Override
        public long epochMillis() {
            return nanos / 1_000_000;
        }

        @Override
        public long monotonicNanos() {
            return nanos;
        }
    }

    private final FakeClock clock = new FakeClock();
    private final List<Long> timeouts = new ArrayList<>();
    private final List<String> events = new ArrayList<>();
    private final List<Closeable> opened = new ArrayList<>();
    private long waitMillis;
    private EventLoop loop;

    @BeforeEach
    void createLoop() throws IOException {
        loop = new EventLoop(
                clock, failure -> events.add("failed: " + failure.getMessage()), (selector, timeout, ready) -> {
                    timeouts.add(timeout);
                    clock.advanceMillis(Math.min(waitMillis, timeout));
                    selector.selectNow(ready);
                });
        opened.add(loop);
    }

    @AfterEach
    void closeAll() throws IOException {
        for (Closeable closeable : opened) {
            closeable.close();
        }
    }

    @Test
    void theTimeoutIsWhatIsLeftToTheNearestTimer() throws IOException {
        loop.after(500, () -> {});
        loop.after(100, () -> {});
        alwaysReadable(() -> clock.advanceMillis(20));
        waitMillis = 10;
        turns(2);
        assertEquals(List.of(100L, 70L), timeouts);
    }

    @Test
    void aRestBelowAMillisecondIsSleptAndNotSpun() throws IOException {
        loop.after(1, () -> {});
        clock.nanos += 999_000;
        turns(1);
        assertEquals(List.of(1L), timeouts);
    }

    @Test
    void aFloodOfFileEventsCannotStarveTimers() throws IOException {
        for (int i = 0; i < 10; i++) {
            alwaysReadable(() -> clock.advanceMillis(1));
        }
        loop.every(() -> 50, () -> events.add("tick at " + clock.epochMillis()));
        turns(15);
        assertEquals(List.of("tick at 50", "tick at 100", "tick at 150"), events);
    }

    @Test
    void timersAndTasksThatRenewThemselvesCannotStarveFileEvents() throws IOException {
        loop.every(() -> 0, () -> events.add("timer"));
        loop.execute(new Runnable() {
            @Override
            public void run() {
                loop.execute(this);
            }
        });
        alwaysReadable(() -> events.add("file"));
        turns(2);
        assertEquals(List.of("file", "timer", "file", "timer"), events);
    }

    @Test
    void aCallbackMayAddAndCancelTimersItselfIncluded() throws IOException {
        Timer[] timers = new Timer[2];
        timers[0] = loop.every(() -> 10, () -> {
            events.add("first");
            timers[0].cancel();
            timers[1].cancel();
            loop.after(0, () -> events.add("added"));
        });
        timers[1] = loop.after(10, () -> events.add("cancelled"));
        waitMillis = 10;
        turns(3);
        assertEquals(List.of("first", "added"), events);
        assertEquals(List.of(10L, 0L, Poller.FOREVER), timeouts);
    }

    @Test
    void aTurnRunsItsStepsInOrderAndSurvivesAFailure() throws IOException {
        loop.after(0, () -> events.add("timer"));
        loop.execute(() -> events.add("task"));
        alwaysReadable(() -> {
            throw new IllegalStateException("file");
        });
        loop.afterSleep(() -> events.add("after sleep"));
        loop.beforeSleep(() -> events.add("before sleep"));
        turns(1);
        assertEquals(List.of("before sleep", "after sleep", "failed: file", "task", "timer"), events);
    }

    @Test
    void aHugeDelayDoesNotWrapAround() throws IOException {
        loop.after(Long.MAX_VALUE, () -> events.add("too early"));
        turns(1);
        assertEquals(List.of(), events);
    }

    @Test
    @Timeout(30)
    void anotherThreadWakesASleepingLoop() throws IOException {
        try (EventLoop real = new EventLoop(Clock.SYSTEM, failure -> {})) {
            Thread owner = Thread.currentThread();
            real.beforeSleep(() -> new Thread(() -> real.execute(() -> {
                        events.add("on the loop: " + owner.equals(Thread.currentThread()));
                        real.stop();
                    }))
                    .start());
            real.run();
            assertEquals("on the loop: true", events.get(0));
        }
    }

    private void alwaysReadable(Runnable callback) throws IOException {
        Pipe pipe = Pipe.open();
        opened.add(0, pipe.sink());
        opened.add(0, pipe.source());
        pipe.sink().write(ByteBuffer.allocate(1));
        loop.watch(pipe.source()).onReadable(callback);
    }

    private void turns(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            loop.turn();
        }
    }
}
