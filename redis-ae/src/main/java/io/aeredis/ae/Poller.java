package io.aeredis.ae;

import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.function.Consumer;

/** The blocking step of a loop turn, apart so that a test can let fake time pass in its place. */
@FunctionalInterface
interface Poller {
    long FOREVER = Long.MAX_VALUE;

    /** Waits at most {@code timeoutMillis}, which may be zero, and hands each ready key to {@code ready}. */
    void poll(Selector selector, long timeoutMillis, Consumer<SelectionKey> ready) throws IOException;

    static void select(Selector selector, long timeoutMillis, Consumer<SelectionKey> ready) throws IOException {
        if (timeoutMillis == 0) {
            selector.selectNow(ready);
        } else {
            selector.select(ready, timeoutMillis == FOREVER ? 0 : timeoutMillis);
        }
    }
}
