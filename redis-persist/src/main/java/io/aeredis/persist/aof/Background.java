package io.aeredis.persist.aof;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;

/** A thread for what may wait long for the disk. It starts with its first task, and runs them in order. */
final class Background {
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final Semaphore ended = new Semaphore(0);
    private Thread thread;
    private boolean ending;

    void submit(Runnable task) {
        if (thread == null) {
            thread = new Thread(this::run, "aeredis-aof");
            thread.start();
        }
        tasks.add(task);
    }

    /** Returns once the tasks are done and the thread has ended. */
    void close() {
        if (thread != null) {
            tasks.add(() -> ending = true);
            ended.acquireUninterruptibly();
            while (thread.isAlive()) {
                Thread.onSpinWait();
            }
            thread = null;
            ending = false;
        }
    }

    private void run() {
        try {
            while (!ending) {
                tasks.take().run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            ended.release();
        }
    }
}
