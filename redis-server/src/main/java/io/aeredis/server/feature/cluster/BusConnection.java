package io.aeredis.server.feature.cluster;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Connector;
import io.aeredis.server.feature.cluster.state.Link;
import io.aeredis.server.feature.cluster.state.Transport;
import io.aeredis.server.feature.cluster.wire.MalformedPacketException;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.PacketDecoder;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/** One socket of the bus: it cuts what comes into packets, and queues what is to go. */
final class BusConnection implements Transport {
    private static final int USUAL_BUFFER_BYTES = 8 * 1024;
    private static final int MAX_IO_BYTES = 64 * 1024;
    private static final int MAX_CALLS_PER_TURN = 64;

    private final Bus bus;
    private final Deque<Bus.Frame> queue = new ArrayDeque<>();
    private Link link;
    private Connector attempt;
    private Connection connection;
    private ByteBuffer input = ByteBuffer.allocate(0);

    /** The part of the first frame that is being written, or null. */
    private ByteBuffer output;

    private int firstFrameSent;
    private long queuedBytes;
    private boolean closed;

    BusConnection(Bus bus) {
        this.bus = bus;
    }

    void belongTo(Link owner, Connector pending) {
        link = owner;
        attempt = pending;
    }

    void open(Connection opened) {
        connection = opened;
        input = ByteBuffer.allocate(USUAL_BUFFER_BYTES);
        connection.onReadable(this::read);
    }

    Link link() {
        return link;
    }

    int inputBytes() {
        return input.capacity();
    }

    @Override
    public void send(Packet packet) {
        Bus.Frame frame = bus.hold(packet);
        queue.addLast(frame);
        queuedBytes += frame.bytes.length;
        bus.wantsWrite(this);
    }

    @Override
    public void close() {
        closed = true;
        if (attempt != null) {
            attempt.cancel();
        }
        if (connection != null) {
            connection.close();
        }
        queue.forEach(bus::release);
        queue.clear();
        queuedBytes = 0;
        bus.forget(this);
    }

    @Override
    public String localIp() {
        return connection.local().host();
    }

    @Override
    public String remoteIp() {
        return connection.remote().host();
    }

    @Override
    public long queuedBytes() {
        return queuedBytes;
    }

    /** Writes what the socket takes. Only the bus calls this, once all that the packets say has been saved. */
    void write() {
        if (connection == null || closed) {
            return;
        }
        try {
            int calls = 0;
            while (!queue.isEmpty() && calls < MAX_CALLS_PER_TURN && writePart()) {
                calls++;
            }
            connection.onWritable(queue.isEmpty() ? null : () -> bus.wantsWrite(this));
        } catch (IOException e) {
            link.close();
        }
    }

    /** The JDK copies all that it is offered, so a large frame is offered in parts. */
    private boolean writePart() throws IOException {
        byte[] bytes = queue.getFirst().bytes;
        if (output == null) {
            output = ByteBuffer.wrap(bytes, firstFrameSent, Math.min(bytes.length - firstFrameSent, MAX_IO_BYTES));
        }
        connection.write(output);
        if (output.hasRemaining()) {
            return false;
        }
        firstFrameSent = output.limit();
        output = null;
        if (firstFrameSent == bytes.length) {
            firstFrameSent = 0;
            queuedBytes -= bytes.length;
            bus.release(queue.removeFirst());
        }
        return true;
    }

    private void read() {
        try {
            boolean more = true;
            for (int calls = 0; more && !closed && calls < MAX_CALLS_PER_TURN; calls++) {
                input.limit(input.position() + Math.min(input.capacity() - input.position(), MAX_IO_BYTES));
                if (connection.read(input) < 0) {
                    throw new EOFException();
                }
                more = !input.hasRemaining();
                takePackets();
            }
        } catch (MalformedPacketException e) {
            bus.complain(e.getMessage() + " received on the Cluster bus from " + connection.remote());
            link.close();
        } catch (OutOfMemoryError e) {
            bus.complain("No memory for a packet on the Cluster bus from " + connection.remote());
            link.close();
        } catch (IOException e) {
            link.close();
        }
    }

    private void takePackets() throws MalformedPacketException {
        input.flip();
        int awaited = 0;
        while (!closed && awaited == 0 && input.remaining() >= PacketDecoder.PREFIX_BYTES) {
            int length = PacketDecoder.lengthOf(input);
            if (length > input.remaining()) {
                awaited = length;
            } else {
                ByteBuffer packet = input.slice(input.position(), length);
                input.position(input.position() + length);
                bus.received(link, packet);
            }
        }
        if (input.remaining() == input.capacity()) {
            // It grows with what has come, so that a declared length reserves nothing.
            input = ByteBuffer.allocate((int) Math.min(awaited, 2L * input.capacity()))
                    .put(input);
        } else if (!input.hasRemaining() && input.capacity() > USUAL_BUFFER_BYTES) {
            input = ByteBuffer.allocate(USUAL_BUFFER_BYTES);
        } else if (input.position() > 0) {
            input.compact();
        } else {
            input.position(input.limit());
        }
    }
}
