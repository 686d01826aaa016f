package io.aeredis.ae.net;

import java.io.IOException;
import java.nio.channels.ByteChannel;

/**
 * A non-blocking byte stream on the loop. Reads and writes move what they can and never wait. Readiness is reported by
 * the connection and not by the socket, so that a layer such as TLS can report bytes that it holds itself.
 */
public interface Connection extends ByteChannel {
    /** Sets the callback for when a read may make progress; null ends the interest. */
    void onReadable(Runnable callback);

    /** Sets the callback for when a write may make progress; null ends the interest. */
    void onWritable(Runnable callback);

    /** Has TCP probe the peer after that much silence, and give up after about as long again; 0 for never. */
    default void keepAlive(int seconds) throws IOException {}

    /**
     * Returns the byte stream for use on another thread, while the loop's own leaves the connection alone. That one
     * calls {@link #backOnLoop} afterwards.
     */
    default ByteChannel offLoop() {
        return this;
    }

    default void backOnLoop() {}
    /** Lets TCP gather small writes into fewer packets. */
    default void allowDelay() {}

    Endpoint local();

    Endpoint remote();

    @Override
    void close();
}
