package io.aeredis.cli.io;

import java.util.concurrent.TimeUnit;

/** Sleeping. */
public final class Pause {
    private Pause() {}

    public static void seconds(double seconds) {
        try {
            TimeUnit.MICROSECONDS.sleep((long) (seconds * 1e6));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Abort.silently();
        }
    }
}
