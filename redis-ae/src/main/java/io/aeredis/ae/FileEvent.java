package io.aeredis.ae;

import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;

/** A channel's registration with the loop: what to run when it can be read, and when it can be written. */
public final class FileEvent {
    private final SelectionKey key;
    private final int readOperation;
    private Runnable onReadable;
    private Runnable onWritable;

    FileEvent(SelectionKey key) {
        this.key = key;
        this.readOperation = key.channel().validOps() & (SelectionKey.OP_READ | SelectionKey.OP_ACCEPT);
    }

    /** Sets the callback for readiness to read or accept; null ends the interest. */
    public void onReadable(Runnable callback) {
        onReadable = callback;
        updateInterest();
    }

    /** Sets the callback for readiness to write, or to finish connecting; null ends the interest. */
    public void onWritable(Runnable callback) {
        onWritable = callback;
        updateInterest();
    }

    private int writeOperation() {
        return key.channel() instanceof SocketChannel socket && socket.isConnectionPending()
                ? SelectionKey.OP_CONNECT
                : SelectionKey.OP_WRITE;
    }

    private void updateInterest() {
        if (key.isValid()) {
            key.interestOps((onReadable == null ? 0 : readOperation) | (onWritable == null ? 0 : writeOperation()));
        }
    }

    /**
     * Writes before it reads: a reply to what is read now must not leave before the next before-sleep hook. Either
     * callback may find the channel closed by an earlier one of the same turn.
     */
    void fire() {
        int ready = key.isValid() ? key.readyOps() : 0;
        if ((ready & (SelectionKey.OP_WRITE | SelectionKey.OP_CONNECT)) != 0 && onWritable != null) {
            onWritable.run();
        }
        if ((ready & readOperation) != 0 && onReadable != null && key.isValid()) {
            onReadable.run();
        }
    }
}
