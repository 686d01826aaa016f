package io.aeredis.ds;

import java.util.ArrayDeque;

/** Frees large values and whole databases, at once or in steps between commands. */
public final class Reclaimer {
    private static final int STEP_RECORDS = 256;
    /** Beyond this, whoever adds more finishes the oldest, so that garbage cannot pile up faster than it is freed. */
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
        if (!garbage.release(STEP_RECORDS)) {
            pending.addLast(garbage);
        }
        if (pending.size() > MAX_PENDING) {
            releaseNow(pending.removeFirst());
            finishedCount++;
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
}
