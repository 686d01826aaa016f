package io.aeredis.server.feature.persistence;

import io.aeredis.ae.Clock;
import io.aeredis.server.info.Info;
import io.aeredis.server.log.Log;
import java.util.concurrent.TimeUnit;

/** How rewrites have gone, and so how long the next one that nobody asks for has to wait. */
final class RewriteRecord {
    private static final int FAILURES_BEFORE_PAUSE = 3;
    private static final long MAX_PAUSE_MINUTES = 60;

    private final Clock clock;
    private final Log log;
    private long count;
    private long startMillis;
    private long lastDurationSeconds = -1;
    private boolean lastFailed;
    private long failuresInARow;
    private long pausedUntilMillis;

    RewriteRecord(Clock clock, Log log) {
        this.clock = clock;
        this.log = log;
    }

    void started() {
        count++;
        startMillis = clock.epochMillis();
    }

    void ended(boolean succeeded) {
        lastDurationSeconds = (clock.epochMillis() - startMillis) / 1000;
        lastFailed = !succeeded;
        failuresInARow = succeeded ? 0 : failuresInARow + 1;
        if (failuresInARow >= FAILURES_BEFORE_PAUSE) {
            long doublings = Math.min(failuresInARow - FAILURES_BEFORE_PAUSE, Integer.SIZE);
            long minutes = Math.min(1L << doublings, MAX_PAUSE_MINUTES);
            pausedUntilMillis = clock.epochMillis() + TimeUnit.MINUTES.toMillis(minutes);
            log.warning("Background AOF rewrite has repeatedly failed and triggered the limit, will retry in " + minutes
                    + " minutes");
        }
    }

    /** Each try leaves one more file behind, so after several failures they are spaced out. */
    boolean isPaused() {
        return failuresInARow >= FAILURES_BEFORE_PAUSE && clock.epochMillis() < pausedUntilMillis;
    }

    void forgetFailures() {
        failuresInARow = 0;
    }

    void resetStatistics() {
        count = 0;
        forgetFailures();
    }

    void describe(Info.Fields fields, boolean running) {
        fields.put("aof_rewrite_in_progress", running ? 1 : 0)
                .put("aof_last_rewrite_time_sec", lastDurationSeconds)
                .put("aof_current_rewrite_time_sec", running ? (clock.epochMillis() - startMillis) / 1000 : -1)
                .put("aof_last_bgrewrite_status", lastFailed ? "err" : "ok")
                .put("aof_rewrites", count)
                .put("aof_rewrites_consecutive_failures", failuresInARow);
    }
}
