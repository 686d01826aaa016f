package io.aeredis.ae.net;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.FileEvent;
import io.aeredis.ae.Timer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * One attempt to open a TCP connection without holding up the loop. A name is looked up on a thread of its own, and its
 * addresses are tried in turn. Unless the attempt is cancelled, exactly one callback runs, on the loop, and never
 * before {@link #connect} has returned.
 */
public final class Connector {

    /** Where to connect, from which local address (empty for any), and how long the whole attempt may take. */
    public record Route(String host, int port, String sourceHost, long timeoutMillis) {}

    private final EventLoop loop;
    private final Route route;
    private final Consumer<Connection> onConnected;
    private final Consumer<IOException> onFailure;
    private final Deque<InetAddress> untried = new ArrayDeque<>();
    private InetAddress source;
    private SocketChannel channel;
    private Timer timeout;
    private boolean over;

    private Connector(EventLoop loop, Route route, Consumer<Connection> onConnected, Consumer<IOException> onFailure) {
        this.loop = loop;
        this.route = route;
        this.onConnected = onConnected;
        this.onFailure = onFailure;
    }

    public static Connector connect(
            EventLoop loop, Route route, Consumer<Connection> onConnected, Consumer<IOException> onFailure) {
        Connector attempt = new Connector(loop, route, onConnected, onFailure);
        attempt.timeout = loop.after(
                route.timeoutMillis(), () -> attempt.fail(new SocketTimeoutException("Connection timed out")));
        if (Hosts.isIpv4(route.host()) && (route.sourceHost().isEmpty() || Hosts.isIpv4(route.sourceHost()))) {
            attempt.lookUp();
        } else {
            Hosts.inBackground(attempt::lookUp);
        }
        return attempt;
    }

    /** Gives the attempt up. Once a callback has run, this does nothing. */
    public void cancel() {
        over = true;
        timeout.cancel();
        closeChannel();
    }

    private void lookUp() {
        try {
            List<InetAddress> found = List.of(InetAddress.getAllByName(route.host()));
            InetAddress from = route.sourceHost().isEmpty() ? null : InetAddress.getByName(route.sourceHost());
            loop.execute(() -> {
                source = from;
                untried.addAll(found);
                tryNext(new UnknownHostException(route.host()));
            });
        } catch (UnknownHostException e) {
            loop.execute(() -> fail(e));
        }
    }

    private void tryNext(IOException lastFailure) {
        closeChannel();
        if (over || untried.isEmpty()) {
            fail(lastFailure);
            return;
        }
        try {
            channel = SocketChannel.open();
            FileEvent event = loop.watch(channel);
            if (source != null) {
                channel.bind(new InetSocketAddress(source, 0));
            }
            if (!channel.connect(new InetSocketAddress(untried.getFirst(), route.port()))) {
                event.onWritable(() -> finish(event));
                return;
            }
        } catch (IOException | IllegalArgumentException e) {
            giveUpAddress(e instanceof IOException cause ? cause : new IOException(e.toString(), e));
            return;
        }
        succeed();
    }

    private void finish(FileEvent event) {
        try {
            if (!channel.finishConnect()) {
                return;
            }
        } catch (IOException e) {
            giveUpAddress(e);
            return;
        }
        event.onWritable(null);
        succeed();
    }

    private void succeed() {
        Connection connection;
        try {
            connection = new SocketConnection(loop, channel);
        } catch (IOException e) {
            giveUpAddress(e);
            return;
        }
        channel = null;
        cancel();
        onConnected.accept(connection);
    }

    private void giveUpAddress(IOException cause) {
        untried.removeFirst();
        tryNext(cause);
    }

    private void fail(IOException cause) {
        if (!over) {
            cancel();
            onFailure.accept(cause);
        }
    }

    private void closeChannel() {
        if (channel != null) {
            SocketConnection.closeQuietly(channel);
            channel = null;
        }
    }
}
