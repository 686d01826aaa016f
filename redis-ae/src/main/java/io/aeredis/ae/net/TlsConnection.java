package io.aeredis.ae.net;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.Timer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;

/**
 * TLS on top of another connection, usable at once. The handshake runs by itself; until it is over, reads and writes
 * move nothing. If it fails, the callbacks run and the next read or write throws. What a write leaves in its buffer
 * must be offered to the next one; see {@link TlsChannel}.
 */
public final class TlsConnection implements Connection {
    private final EventLoop loop;
    private final Connection below;
    private final TlsChannel channel;
    private final Consumer<IOException> onHandshakeFailure;
    private final Runnable belowReadable = this::readable;
    private final Runnable belowWritable = this::writable;
    private Runnable onReadable;
    private Runnable onWritable;
    private Timer reminder;

    private TlsConnection(
            EventLoop loop, Connection below, TlsChannel channel, Consumer<IOException> onHandshakeFailure) {
        this.loop = loop;
        this.below = below;
        this.channel = channel;
        this.onHandshakeFailure = onHandshakeFailure;
    }

    /** Takes a connection over, in the role that the engine has. */
    public static Connection over(
            Connection below,
            SSLEngine engine,
            EventLoop loop,
            BufferPool pool,
            Consumer<IOException> onHandshakeFailure) {
        TlsConnection connection =
                new TlsConnection(loop, below, new TlsChannel(below, engine, pool), onHandshakeFailure);
        connection.advance();
        connection.updateInterest();
        return connection;
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        try {
            advanceHandshake();
            return channel.read(target);
        } finally {
            updateInterest();
        }
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        try {
            advanceHandshake();
            return channel.write(source);
        } finally {
            updateInterest();
        }
    }

    @Override
    public void onReadable(Runnable callback) {
        onReadable = callback;
        updateInterest();
    }

    @Override
    public void onWritable(Runnable callback) {
        onWritable = callback;
        updateInterest();
    }

    @Override
    public void keepAlive(int seconds) throws IOException {
        below.keepAlive(seconds);
    }

    @Override
    public ByteChannel offLoop() {
        return channel;
    }

    @Override
    public void backOnLoop() {
        updateInterest();
    }

    @Override
    public void allowDelay() {
        below.allowDelay();
    }

    @Override
    public Endpoint local() {
        return below.local();
    }

    @Override
    public Endpoint remote() {
        return below.remote();
    }

    @Override
    public boolean isOpen() {
        return below.isOpen();
    }

    @Override
    public void close() {
        SocketConnection.closeQuietly(channel);
    }

    private void readable() {
        advanceHandshake();
        if (onReadable != null && !channel.isHandshaking() && isOpen()) {
            onReadable.run();
        }
        updateInterest();
    }

    private void writable() {
        advance();
        if (onWritable != null && !channel.isHandshaking() && !channel.hasUnsentBytes() && isOpen()) {
            onWritable.run();
        }
        updateInterest();
    }

    private void advanceHandshake() {
        if (channel.isHandshaking()) {
            advance();
        }
    }

    /** The channel keeps a failure for the next read or write. */
    private void advance() {
        boolean handshaking = channel.isHandshaking();
        try {
            channel.advance();
        } catch (IOException e) {
            if (handshaking) {
                onHandshakeFailure.accept(e);
            }
        }
    }

    private void updateInterest() {
        boolean handshaking = channel.isHandshaking();
        below.onReadable(handshaking || onReadable != null ? belowReadable : null);
        below.onWritable(channel.hasUnsentBytes() || (onWritable != null && !handshaking) ? belowWritable : null);
        if (reminder == null && onReadable != null && channel.hasInput() && isOpen()) {
            // The socket knows nothing of input that has already left it.
            reminder = loop.after(0, () -> {
                reminder = null;
                readable();
            });
        }
    }
}
