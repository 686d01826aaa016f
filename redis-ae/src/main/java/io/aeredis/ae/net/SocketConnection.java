package io.aeredis.ae.net;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.FileEvent;
import java.io.Closeable;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import jdk.net.ExtendedSocketOptions;

/** A plain TCP or Unix-socket connection. */
final class SocketConnection implements Connection {
    private static final int KEEP_ALIVE_PROBES = 3;

    /** Linux refuses more. */
    private static final int MAX_KEEP_ALIVE_SECONDS = 32_767;

    private final SocketChannel channel;
    private final FileEvent event;
    private final Endpoint local;
    private final Endpoint remote;

    SocketConnection(EventLoop loop, SocketChannel channel) throws IOException {
        this.channel = channel;
        this.local = new Endpoint(channel.getLocalAddress());
        // The peer of a Unix socket has no name; Redis shows the listening path for it.
        this.remote = local.isUnixSocket() ? local : new Endpoint(channel.getRemoteAddress());
        if (!local.isUnixSocket()) {
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        }
        this.event = loop.watch(channel);
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        return channel.read(target);
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        return channel.write(source);
    }

    @Override
    public void onReadable(Runnable callback) {
        event.onReadable(callback);
    }

    @Override
    public void onWritable(Runnable callback) {
        event.onWritable(callback);
    }

    @Override
    public void keepAlive(int seconds) throws IOException {
        if (seconds == 0 || local.isUnixSocket()) {
            return;
        }
        channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
        if (channel.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
            int idleSeconds = Math.min(seconds, MAX_KEEP_ALIVE_SECONDS);
            channel.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, idleSeconds);
            channel.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, Math.max(idleSeconds / KEEP_ALIVE_PROBES, 1));
            channel.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, KEEP_ALIVE_PROBES);
        }
    }

    @Override
    public void allowDelay() {
        try {
            if (!local.isUnixSocket()) {
                channel.setOption(StandardSocketOptions.TCP_NODELAY, false);
            }
        } catch (IOException ignored) {
            // The next read or write finds what is wrong with the socket.
        }
    }

    @Override
    public Endpoint local() {
        return local;
    }

    @Override
    public Endpoint remote() {
        return remote;
    }

    @Override
    public boolean isOpen() {
        return channel.isOpen();
    }

    @Override
    public void close() {
        closeQuietly(channel);
    }

    static void closeQuietly(Closeable channel) {
        try {
            channel.close();
        } catch (IOException ignored) {
            // The descriptor is released all the same, and nobody is left to tell.
        }
    }
}
