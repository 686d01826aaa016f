package io.aeredis.ae;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * The event loop. Each turn runs the before-sleep hooks, waits for a channel or the nearest timer, and then runs the
 * after-sleep hooks, file events, tasks from other threads and time events, in that order.
 *
 * <p>Only {@link #execute} and {@link #stop} may be called from another thread.
 */
public final class EventLoop implements Executor, Closeable {
    private static final int MAX_TASKS_PER_TURN = 1024;

    private final Selector selector;
    private final Poller poller;
    private final Clock clock;
    private final TimerQueue timers;
    private final Consumer<RuntimeException> onFailure;
    private final List<Runnable> beforeSleep = new ArrayList<>();
    private final List<Runnable> afterSleep = new ArrayList<>();
    private final List<Runnable> afterFileEvents = new ArrayList<>();
    private final List<Runnable> whileBusy = new ArrayList<>();
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final ArrayDeque<FileEvent> ready = new ArrayDeque<>();
    private final ArrayDeque<Runnable> longWork = new ArrayDeque<>();
    private final Consumer<SelectionKey> collectReady = key -> ready.add((FileEvent) key.attachment());
    private final Consumer<Runnable> guardedRunner = this::runGuarded;
    private boolean stayAwake;
    private volatile boolean stopped;

    /** Creates a loop that hands whatever a callback throws to {@code onFailure}, and goes on. */
    public EventLoop(Clock clock, Consumer<RuntimeException> onFailure) throws IOException {
        this(clock, onFailure, Poller::select);
    }

    EventLoop(Clock clock, Consumer<RuntimeException> onFailure, Poller poller) throws IOException {
        this.selector = Selector.open();
        this.poller = poller;
        this.clock = clock;
        this.timers = new TimerQueue(clock);
        this.onFailure = onFailure;
    }

    public Clock clock() {
        return clock;
    }

    /** Makes the channel non-blocking and watches it until it is closed. */
    public FileEvent watch(SelectableChannel channel) throws IOException {
        SelectionKey key = channel.configureBlocking(false).register(selector, 0);
        FileEvent event = new FileEvent(key);
        key.attach(event);
        return event;
    }

    /** Runs the callback once, no earlier than the delay from now. */
    public Timer after(long delayMillis, Runnable callback) {
        return timers.schedule(new Timer(timers, callback, () -> Timer.ONCE), delayMillis);
    }

    /** Runs the callback repeatedly. The period is asked anew after each run, and counts from its end. */
    public Timer every(LongSupplier periodMillis, Runnable callback) {
        return timers.schedule(new Timer(timers, callback, periodMillis), periodMillis.getAsLong());
    }

    public void beforeSleep(Runnable hook) {
        beforeSleep.add(hook);
    }

    /** Adds a before-sleep hook that {@link #serveWhileBusy} runs too. It must leave the data alone. */
    public void beforeSleepAndWhileBusy(Runnable hook) {
        beforeSleep.add(hook);
        whileBusy.add(hook);
    }

    public void afterSleep(Runnable hook) {
        afterSleep.add(hook);
    }

    /** Adds a hook that finishes what file events have begun. It runs wherever they fire, also while busy. */
    public void afterFileEvents(Runnable hook) {
        afterFileEvents.add(hook);
    }

    public boolean isStopped() {
        return stopped;
    }

    /** Drops the hooks and timers whose callbacks match. */
    public void forget(Predicate<Object> belongs) {
        List.of(beforeSleep, afterSleep, afterFileEvents, whileBusy).forEach(hooks -> hooks.removeIf(belongs));
        timers.removeIf(timer -> belongs.test(timer.callback));
    }

    /** Makes the next wait return at once, for a hook that has more work left. */
    public void stayAwake() {
        stayAwake = true;
    }

    /** Hands a task to the loop's thread. */
    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        selector.wakeup();
    }

    /** Runs work outside any turn, after the present one, so that it may turn the loop itself. One runs at a time. */
    public void betweenTurns(Runnable work) {
        longWork.add(work);
        stayAwake();
    }

    /** Turns until {@link #stop} is called. */
    public void run() throws IOException {
        while (!stopped) {
            try {
                if (longWork.isEmpty()) {
                    turn();
                } else {
                    runGuarded(longWork.remove());
                }
            } catch (OutOfMemoryError e) {
                report(e);
            }
        }
    }

    public void turn() throws IOException {
        runHooks(beforeSleep);
        long timeoutMillis = stayAwake || stopped || !tasks.isEmpty() ? 0 : timers.millisToNearest();
        stayAwake = false;
        poller.poll(selector, timeoutMillis, collectReady);
        runHooks(afterSleep);
        fireFileEvents();
        for (int i = 0; i < MAX_TASKS_PER_TURN && !tasks.isEmpty(); i++) {
            runGuarded(tasks.remove());
        }
        timers.runDue(guardedRunner);
    }

    /** Completes the closing of channels now, and not in the next wait. Events that this passes over come again. */
    public void releaseClosedChannels() throws IOException {
        selector.selectNow(key -> {});
    }

    /**
     * Serves what is ready, for long work that runs outside any turn.
     *
     * @throws CancellationException if the loop has been stopped, so that the work ends too
     */
    public void turnWithoutWaiting() {
        stayAwake();
        turnOnce();
    }

    /** Like {@link #turnWithoutWaiting}, but waits for an event. */
    public void turnOnce() {
        try {
            turn();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        runHooks(beforeSleep);
        if (stopped) {
            throw new CancellationException("The loop has been stopped");
        }
    }

    /**
     * Fires the file events that are ready, from inside a callback that takes long. Timers and tasks wait for that to
     * end.
     *
     * @return false if the loop has been stopped
     */
    public boolean serveWhileBusy() {
        try {
            poller.poll(selector, 0, collectReady);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        fireFileEvents();
        flush();
        return !stopped;
    }

    /** Runs the hooks of {@link #beforeSleepAndWhileBusy} now, for output that should not wait for the turn's end. */
    public void flush() {
        if (!stopped) {
            runHooks(whileBusy);
        }
    }

    /** Makes {@link #run} return. File events that are still waiting are not fired. */
    public void stop() {
        stopped = true;
        selector.wakeup();
    }

    @Override
    public void close() throws IOException {
        selector.close();
    }

    private void fireFileEvents() {
        while (!ready.isEmpty() && !stopped) {
            try {
                ready.remove().fire();
            } catch (RuntimeException | OutOfMemoryError e) {
                report(e);
            }
        }
        runHooks(afterFileEvents);
    }

    private void runHooks(List<Runnable> hooks) {
        for (int i = 0; i < hooks.size(); i++) {
            runGuarded(hooks.get(i));
        }
    }

    private void runGuarded(Runnable callback) {
        try {
            callback.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            report(e);
        }
    }

    private void report(Throwable failure) {
        try {
            onFailure.accept(failure instanceof RuntimeException known ? known : new IllegalStateException(failure));
        } catch (OutOfMemoryError ignored) {
            // There is no room even to say so, and the loop must go on: only that can free memory.
        }
    }
}
