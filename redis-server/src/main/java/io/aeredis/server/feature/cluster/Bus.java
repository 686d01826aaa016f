package io.aeredis.server.feature.cluster;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Connector;
import io.aeredis.server.feature.cluster.state.Cluster;
import io.aeredis.server.feature.cluster.state.Link;
import io.aeredis.server.feature.cluster.state.Transport;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.MalformedPacketException;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.PacketDecoder;
import io.aeredis.server.feature.cluster.wire.PacketEncoder;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.Dialer;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Tls;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** The sockets between this node and the others. */
final class Bus {
    /** An encoded packet. One that goes to many nodes is held once. */
    static final class Frame {
        final byte[] bytes;
        private int holders;

        Frame(byte[] bytes) {
            this.bytes = bytes;
        }
    }

    private static final long MIN_CONNECT_MILLIS = 1000;

    private final Set<BusConnection> connections = new HashSet<>();
    private final Set<BusConnection> unwritten = new LinkedHashSet<>();
    private final ClusterSettings settings;
    private final Log log;
    private final Dialer dialer;
    private final Supplier<Tls> tls;
    private final Supplier<Cluster> cluster;
    private Packet lastPacket;
    private Frame lastFrame;
    private long frameBytes;
    private long overflowCount;
    private long droppedType = -1;
    private boolean delivering;

    Bus(FeatureContext context, ClusterSettings settings, Supplier<Cluster> cluster) {
        this.settings = settings;
        this.log = context.log();
        this.dialer = context.services().get(Dialer.class);
        this.tls = context.services().later(Tls.class);
        this.cluster = cluster;
        context.info().onReset(() -> overflowCount = 0);
    }

    void accept(Connection socket) {
        BusConnection connection = new BusConnection(this);
        connections.add(connection);
        connection.belongTo(cluster.get().accepted(connection), null);
        try {
            // Nothing is sent on a link whose other end has silently gone, so only TCP can find that out.
            socket.keepAlive((int) Math.min(settings.nodeTimeoutMillis() / 1000 * 2, Integer.MAX_VALUE));
            connection.open(settings.securesBus() ? tls.get().asServer(socket) : socket);
        } catch (IOException e) {
            socket.close();
            connection.link().close();
        }
    }

    Transport dial(Contact contact, Link link) {
        BusConnection connection = new BusConnection(this);
        connections.add(connection);
        Connector attempt = dialer.dial(
                contact.ip(),
                contact.busPort(),
                Math.max(settings.nodeTimeoutMillis(), MIN_CONNECT_MILLIS),
                socket -> {
                    connection.open(settings.securesBus() ? tls.get().asClient(socket) : socket);
                    cluster.get().connected(link);
                },
                failure -> link.close());
        connection.belongTo(link, attempt);
        return connection;
    }

    /** Sends what is queued, and closes the links that have too much left. */
    void flush() {
        if (unwritten.isEmpty()) {
            return;
        }
        List<BusConnection> due = List.copyOf(unwritten);
        unwritten.clear();
        lastPacket = null;
        lastFrame = null;
        long limit = settings.sendLimit.get();
        for (BusConnection connection : due) {
            connection.write();
            if (limit != 0 && connection.queuedBytes() > limit) {
                log.warning("Freeing cluster link(" + connection.link() + ", used memory: " + connection.queuedBytes()
                        + ") due to exceeding send buffer memory limit.");
                overflowCount++;
                connection.link().close();
            }
        }
    }

    void close() {
        List.copyOf(connections).forEach(connection -> connection.link().close());
    }

    /** Tells whether the state machine is busy with a packet, and so not with a command. */
    boolean isDelivering() {
        return delivering;
    }

    long memoryBytes() {
        return frameBytes
                + connections.stream().mapToLong(BusConnection::inputBytes).sum();
    }

    long overflowCount() {
        return overflowCount;
    }

    /** Has packets of one type passed over, to try out what their loss does; -1 for none. */
    void dropType(long number) {
        droppedType = number;
    }

    void received(Link link, ByteBuffer bytes) throws MalformedPacketException {
        Optional<Packet> packet = PacketDecoder.decode(bytes, settings.securesBus());
        if (packet.isEmpty()) {
            log.verbose("Received a packet of an unknown version or type on the link " + link);
        } else if (packet.get().type().ordinal() != droppedType) {
            delivering = true;
            try {
                cluster.get().received(link, packet.get());
            } catch (RuntimeException e) {
                log.bug("Internal error on the cluster link " + link, e);
                link.close();
            } finally {
                delivering = false;
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // A broadcast is one packet that is sent many times in a row.
    Frame hold(Packet packet) {
        if (packet != lastPacket) {
            lastFrame = new Frame(PacketEncoder.encode(packet, settings.securesBus()));
            lastPacket = packet;
        }
        frameBytes += lastFrame.holders++ == 0 ? lastFrame.bytes.length : 0;
        return lastFrame;
    }

    void release(Frame frame) {
        frameBytes -= --frame.holders == 0 ? frame.bytes.length : 0;
    }

    void wantsWrite(BusConnection connection) {
        unwritten.add(connection);
    }

    void forget(BusConnection connection) {
        connections.remove(connection);
    }

    void complain(String message) {
        log.warning(message);
    }
}
