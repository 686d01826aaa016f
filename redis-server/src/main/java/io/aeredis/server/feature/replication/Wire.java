package io.aeredis.server.feature.replication;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.Clock;
import io.aeredis.ae.net.Connection;
import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.server.info.Counter;
import io.aeredis.server.spi.FeatureContext;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.List;

/** A replica's connection to its master. It is read first by lines and then by bytes, and none is lost in between. */
final class Wire implements ReadableByteChannel {
    private static final int MAX_LINE_BYTES = 4096;

    private final Connection connection;
    private final Clock clock;
    private final OutputBuffer output;
    private final Counter replicationBytes;
    private final Counter inputBytes;

    private final ByteBuffer unread = ByteBuffer.allocate(MAX_LINE_BYTES).flip();
    private long lastInputMillis;

    Wire(FeatureContext context, Connection connection) {
        this.connection = connection;

        clock = context.loop().clock();
        output = new OutputBuffer(context.clients().buffers(), () -> {});
        replicationBytes = context.info().counter("total_net_repl_input_bytes");
        inputBytes = context.info().counter("total_net_input_bytes");
        excuseSilence();
    }

    Connection connection() {
        return connection;
    }

    long lastInputMillis() {
        return lastInputMillis;
    }

    /** Restarts the timeout, after a time in which this side was not reading. */
    void excuseSilence() {
        lastInputMillis = clock.epochMillis();
    }

    void send(List<String> command) {
        sendRaw(LinkText.encode(command));
    }

    void sendRaw(String text) {
        output.write(text.getBytes(ISO_8859_1), 0, text.length());
        output.drainTo(connection);
    }

    /** Returns the next line that is not empty, or null if it has yet to arrive. */
    String readLine() throws IOException {
        String line = takeLine();
        while (line == null || line.isEmpty()) {
            if (line == null && !fill()) {
                return null;
            }
            line = takeLine();
        }
        return line;
    }

    /** The end of the stream is an error, since a master never means to end it. */
    @Override
    public int read(ByteBuffer target) throws IOException {
        if (!unread.hasRemaining()) {
            return receive(target);
        }
        int count = Math.min(unread.remaining(), target.remaining());
        target.put(unread.array(), unread.position(), count);
        unread.position(unread.position() + count);
        return count;
    }

    @Override
    public boolean isOpen() {
        return connection.isOpen();
    }

    @Override
    public void close() {
        connection.close();
        output.clear();
    }

    private String takeLine() {
        for (int at = unread.position(); at < unread.limit(); at++) {
            if (unread.get(at) == '\n') {
                String line = new String(unread.array(), unread.position(), at - unread.position(), ISO_8859_1);
                unread.position(at + 1);
                return line.strip();
            }
        }
        return null;
    }

    private boolean fill() throws IOException {
        if (unread.remaining() == MAX_LINE_BYTES) {
            throw new IOException("the reply is too long; is that a Redis server?");
        }
        unread.compact();
        try {
            return receive(unread) > 0;
        } finally {
            unread.flip();
        }
    }

    private int receive(ByteBuffer target) throws IOException {
        int count = isOpen() ? connection.read(target) : -1;
        if (count < 0) {
            throw new EOFException("connection lost");
        }
        if (count > 0) {
            excuseSilence();
            replicationBytes.add(count);
            inputBytes.add(count);
        }
        return count;
    }
}
