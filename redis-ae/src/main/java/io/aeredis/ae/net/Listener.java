package io.aeredis.ae.net;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.FileEvent;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.Consumer;

/** A listening TCP or Unix socket. */
public final class Listener implements Closeable {
    private static final int MAX_ACCEPTS_PER_TURN = 1000;
    private static final long RETRY_MILLIS = 100;

    private final ServerSocketChannel channel;
    private final Endpoint endpoint;

    private Listener(ServerSocketChannel channel) throws IOException {
        this.channel = channel;
        this.endpoint = new Endpoint(channel.getLocalAddress());
    }

    /**
     * Binds the address. The IPv6 wildcard takes IPv4 connections too, as the JDK offers no IPV6_V6ONLY. A socket file
     * left by an earlier process is replaced; any other file is not.
     */
    public static Listener bind(SocketAddress address, int backlog) throws IOException {
        ServerSocketChannel channel = open(address);
        try {
            if (address instanceof UnixDomainSocketAddress unix) {
                removeSocketFile(unix.getPath());
            } else {
                channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
            }
            return new Listener(channel.bind(address, backlog));
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    private static ServerSocketChannel open(SocketAddress address) throws IOException {
        ProtocolFamily family = StandardProtocolFamily.UNIX;
        if (address instanceof InetSocketAddress inet) {
            boolean ipv6 = inet.getAddress() instanceof Inet6Address;
            family = ipv6 ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET;
        }
        try {
            return ServerSocketChannel.open(family);
        } catch (UnsupportedOperationException e) {
            throw new IOException("Address family not supported", e);
        }
    }

    private static void removeSocketFile(Path path) throws IOException {
        if (Files.exists(path)
                && Files.readAttributes(path, BasicFileAttributes.class).isOther()) {
            Files.delete(path);
        }
    }

    public Endpoint endpoint() {
        return endpoint;
    }

    /** Hands each new connection to {@code onConnection}, on the loop's thread. */
    public void accept(EventLoop loop, Consumer<Connection> onConnection, Consumer<IOException> onError)
            throws IOException {
        FileEvent event = loop.watch(channel);
        event.onReadable(new Runnable() {
            @Override
            public void run() {
                try {
                    acceptWaiting(loop, onConnection);
                } catch (IOException e) {
                    // Out of descriptors, the socket stays ready; without a pause the loop would spin.
                    event.onReadable(null);
                    loop.after(RETRY_MILLIS, () -> event.onReadable(this));
                    onError.accept(e);
                }
            }
        });
    }

    private void acceptWaiting(EventLoop loop, Consumer<Connection> onConnection) throws IOException {
        for (int i = 0; i < MAX_ACCEPTS_PER_TURN; i++) {
            SocketChannel accepted = channel.accept();
            if (accepted == null) {
                return;
            }
            try {
                onConnection.accept(new SocketConnection(loop, accepted));
            } catch (IOException peerGone) {
                SocketConnection.closeQuietly(accepted);
            }
        }
    }

    @Override
    public void close() {
        SocketConnection.closeQuietly(channel);
        if (endpoint.address() instanceof UnixDomainSocketAddress unix) {
            SocketConnection.closeQuietly(() -> removeSocketFile(unix.getPath()));
        }
    }
}
