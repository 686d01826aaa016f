package io.aeredis.server.network;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * Threads that help the loop's thread through a round of independent jobs. That thread takes jobs too, and returns only
 * when all are done, so outside a round it owns everything. It never waits for a helper to wake.
 */
final class IoThreads {
    /** Under load the next round comes sooner than a sleeping thread wakes. */
    private static final int SPINS = 2000;

    private final List<Thread> helpers = new ArrayList<>();
    private final AtomicInteger unclaimed = new AtomicInteger();
    private final AtomicInteger unfinished = new AtomicInteger();
    /** Published by {@link #unclaimed}, and read only by a thread that has claimed a job. */
    private IntConsumer job;

    private volatile boolean stopped;

    void start(int helperCount) {
        for (int i = 1; i <= helperCount; i++) {
            Thread helper = new Thread(this::help, "aeredis-io-" + i);
            helpers.add(helper);
            helper.start();
        }
    }

    /** Runs the job, which must not throw, once for each number below the count. */
    void run(int count, IntConsumer roundJob) {
        job = roundJob;
        unfinished.set(count);
        unclaimed.set(count);
        for (int i = 0; i < Math.min(helpers.size(), count / 2); i++) {
            LockSupport.unpark(helpers.get(i));
        }
        takeJobs();
        for (long spins = 0; unfinished.get() > 0; spins++) {
            if (spins < SPINS) {
                Thread.onSpinWait();
            } else {
                // The helper may need this processor to finish.
                LockSupport.parkNanos(1000);
            }
        }
    }

    /** Returns once the threads have ended. */
    void stop() {
        stopped = true;
        helpers.forEach(LockSupport::unpark);
        try {
            for (Thread helper : helpers) {
                helper.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void help() {
        while (!stopped) {
            takeJobs();
            for (int spins = 0; spins < SPINS && unclaimed.get() == 0; spins++) {
                Thread.onSpinWait();
            }
            if (unclaimed.get() == 0) {
                LockSupport.park(this);
            }
        }
    }

    private void takeJobs() {
        for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
            if (unclaimed.compareAndSet(left, left - 1)) {
                try {
                    job.accept(left - 1);
                } finally {
                    unfinished.decrementAndGet();
                }
            }
        }
    }
}
