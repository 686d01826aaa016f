package io.aeredis.ae.net;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.FileEvent;
import java.io.Closeable;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** A plain TCP or Unix-socket connection. */
final class SocketConnection implements Connection {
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
            channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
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
