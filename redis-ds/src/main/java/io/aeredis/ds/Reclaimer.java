package io.aeredis.ds;

import java.util.ArrayDeque;

/** Frees large values and whole databases, at once or in steps between commands. */
public final class Reclaimer {
    private static final int STEP_RECORDS = 256;
    /** A value that takes no more than this to free is not worth putting off. */
    private static final int SMALL_RECORDS = 64;

    /** Beyond this, whoever adds more also takes a step, so that garbage does not pile up. */
    private static final int MAX_PENDING = 1024;

    private final ArrayDeque<Reclaimable> pending = new ArrayDeque<>();
    private long finishedCount;

    Reclaimer() {}

    public static void releaseNow(Reclaimable garbage) {
        boolean done;
        do {
            done = garbage.release(Integer.MAX_VALUE);
        } while (!done);
    }

    /** Frees what is small at once, and leaves the rest to {@link #step}. */
    public void releaseLater(Reclaimable garbage) {
        if (!garbage.release(SMALL_RECORDS)) {
            pending.addLast(garbage);
        }
        if (pending.size() > MAX_PENDING) {
            step();
        }
    }

    /** Does a few microseconds of work, and returns whether more is left. */
    public boolean step() {
        Reclaimable oldest = pending.pollFirst();
        if (oldest != null && oldest.release(STEP_RECORDS)) {
            finishedCount++;
        } else if (oldest != null) {
            pending.addFirst(oldest);
        }
        return !pending.isEmpty();
    }

    public int pendingCount() {
        return pending.size();
    }

    public long finishedCount() {
        return finishedCount;
    }

    public void resetFinishedCount() {
        finishedCount = 0;
    }
}
