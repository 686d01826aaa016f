package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.ae.resp.RespValue;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** One connection to an instance, which is made again when it is lost. It matches replies with their commands. */
final class Line implements Environment.Listener {
    private final Sentinel sentinel;
    private final Deque<Consumer<RespValue>> awaited = new ArrayDeque<>();
    private final Consumer<RespValue> onMessage;
    private Environment.Channel channel;
    private Runnable greeting;
    private boolean open;
    private long dialedAt = Sentinel.NEVER;
    private long heardAt;

    /** The consumer gets what arrives while no reply is awaited. */
    Line(Sentinel sentinel, Consumer<RespValue> onMessage) {
        this.sentinel = sentinel;
        this.onMessage = onMessage;
    }

    boolean isOpen() {
        return open;
    }

    boolean isDueForDialing() {
        return channel == null && sentinel.isDue(dialedAt, sentinel.number(Option.PING_PERIOD));
    }

    /** Tells whether it has been there for long enough to be given up for its silence. */
    boolean isOld() {
        return open && sentinel.since(dialedAt) > sentinel.number(Option.MIN_LINK_RECONNECT_PERIOD);
    }

    long silenceMillis() {
        return sentinel.since(heardAt);
    }

    int pendingCommands() {
        return awaited.size();
    }

    String localIp() {
        return channel.localIp();
    }

    void dial(Address address, Runnable whenOpen) {
        dialedAt = sentinel.now();
        greeting = whenOpen;
        if (address.isResolved() && address.port() != 0) {
            channel = sentinel.environment().connect(address.ip(), address.port(), this);
        }
    }

    void send(List<String> command) {
        send(command, reply -> {});
    }

    /** The consumer never runs if the line is closed, now or before the reply comes. */
    void send(List<String> command, Consumer<RespValue> onReply) {
        if (open) {
            awaited.add(onReply);
            channel.send(command);
        }
    }

    void close() {
        if (channel != null) {
            channel.close();
        }
        lost();
    }

    @Override
    public void opened() {
        open = true;
        heardAt = sentinel.now();
        greeting.run();
    }

    @Override
    public void received(RespValue reply) {
        heardAt = sentinel.now();
        (awaited.isEmpty() ? onMessage : awaited.remove()).accept(reply);
    }

    @Override
    public void lost() {
        channel = null;
        open = false;
        awaited.clear();
    }
}
