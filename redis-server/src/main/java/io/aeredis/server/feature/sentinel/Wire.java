package io.aeredis.server.feature.sentinel;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Connector;
import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.ae.resp.ReplyReader;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.ae.resp.RespWriter;
import io.aeredis.server.feature.sentinel.machine.Environment;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;

/** A connection on which a Sentinel sends commands and reads replies, without ever waiting. */
final class Wire implements Environment.Channel {
    private static final int INITIAL_BYTES = 8 << 10;
    private static final int MAX_REPLY_BYTES = 4 << 20;

    private final OutputBuffer output;
    private final RespWriter writer;
    private final Environment.Listener listener;
    private final Consumer<Wire> onClose;
    private ByteBuffer input = ByteBuffer.allocate(0);
    private Connector attempt;
    private Connection connection;
    private boolean closed;

    Wire(OutputBuffer output, Environment.Listener listener, Consumer<Wire> onClose) {
        this.output = output;
        this.listener = listener;
        this.onClose = onClose;
        writer = new RespWriter(output);
    }

    void await(Connector connector) {
        attempt = connector;
    }

    void open(Connection made) {
        connection = made;
        connection.onReadable(this::read);
        listener.opened();
    }

    void fail() {
        close();
        listener.lost();
    }

    @Override
    public void send(List<String> command) {
        if (!closed) {
            writer.array(command.size());
            command.forEach(writer::bulk);
            output.drainTo(connection);
        }
    }

    @Override
    public String localIp() {
        return connection.local().host();
    }

    @Override
    public void close() {
        closed = true;
        attempt.cancel();
        if (connection != null) {
            connection.close();
        }
        output.clear();
        onClose.accept(this);
    }

    private void read() {
        try {
            makeRoom();
            if (connection.read(input) < 0) {
                fail();
            } else {
                deliver();
            }
        } catch (IOException lostOrMalformed) {
            fail();
        }
    }

    private void makeRoom() throws IOException {
        if (!input.hasRemaining()) {
            if (input.capacity() >= MAX_REPLY_BYTES) {
                throw new IOException("the reply is too long");
            }
            input = ByteBuffer.allocate(Math.max(INITIAL_BYTES, 2 * input.capacity()))
                    .put(input.flip());
        }
    }

    /** Replies are short, so one that is incomplete is simply read again from its start. */
    private void deliver() throws IOException {
        input.flip();
        ByteArrayInputStream unread = new ByteArrayInputStream(input.array(), 0, input.limit());
        ReplyReader reader = new ReplyReader(unread);
        try {
            while (!closed && input.hasRemaining()) {
                RespValue reply = reader.read();
                input.position(input.limit() - unread.available());
                listener.received(reply);
            }
        } catch (EOFException incomplete) {
            // The rest comes with a later read.
        } finally {
            input.compact();
        }
    }
}
