package io.aeredis.server.feature.replication;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.info.RandomIds;
import io.aeredis.server.spi.Persistence;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A master's snapshot as a stream that ends where the snapshot does. It is read between two turns of the loop, and
 * turns the loop while it waits, so the server goes on serving.
 */
final class SnapshotInput extends InputStream {
    /** How the end is known: by a size, or by a mark that the master has made up and sends last. */
    record Framing(long size, String mark) {
        static Framing of(String header) throws IOException {
            if (header.matches("\\$EOF:.{" + RandomIds.LENGTH + "}")) {
                return new Framing(Persistence.UNKNOWN_SIZE, header.substring("$EOF:".length()));
            } else if (header.matches("\\$\\d{1,18}")) {
                return new Framing(Long.parseLong(header.substring(1)), "");
            }
            throw new IOException("Bad protocol from MASTER, no snapshot starts with '" + LinkText.printable(header)
                    + "', are you sure the host and port are right?");
        }
    }

    private static final int BUFFER_BYTES = 256 * 1024;

    private final Wire wire;
    private final EventLoop loop;
    private final long size;
    private final byte[] mark;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).flip();
    private long receivedBytes;
    private boolean complete;
    private boolean cut;

    SnapshotInput(Wire wire, EventLoop loop, Framing framing) {
        this.wire = wire;
        this.loop = loop;
        size = framing.size();
        mark = framing.mark().getBytes(ISO_8859_1);
        complete = size == 0;
    }

    long size() {
        return size;
    }

    long receivedBytes() {
        return receivedBytes;
    }

    boolean isComplete() {
        return complete;
    }

    /** Tells whether the connection has failed before the end. */
    boolean wasCut() {
        return cut;
    }

    /** Fails if this side has given the link up. */
    void requireWanted() throws IOException {
        if (!wire.isOpen()) {
            throw new IOException("the link has been given up");
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        // The last bytes are held back, since they may turn out to be the mark.
        while (!complete && buffer.remaining() <= mark.length) {
            receive();
        }
        if (buffer.remaining() == mark.length) {
            return -1;
        }
        int count = Math.min(length, buffer.remaining() - mark.length);
        buffer.get(target, offset, count);
        return count;
    }

    private void receive() throws IOException {
        buffer.compact();
        buffer.limit((int) Math.min(BUFFER_BYTES, buffer.position() + Math.min(size - receivedBytes, BUFFER_BYTES)));
        int count;
        try {
            count = wire.read(buffer);
        } catch (IOException e) {
            cut = true;
            throw e;
        } finally {
            buffer.flip();
        }
        receivedBytes += count;
        int end = buffer.limit();
        complete = mark.length == 0
                ? receivedBytes == size
                : end >= mark.length && Arrays.equals(buffer.array(), end - mark.length, end, mark, 0, mark.length);
        if (count > 0) {
            loop.turnWithoutWaiting();
        } else {
            wire.connection().onReadable(() -> {});
            loop.turnOnce();
            wire.connection().onReadable(null);
        }
    }
}
