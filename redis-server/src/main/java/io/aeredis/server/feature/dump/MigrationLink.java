package io.aeredis.server.feature.dump;

import io.aeredis.ae.net.TlsChannel;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.spi.Tls;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * A connection to the target of MIGRATE, whose calls wait. The channel itself does not, since a blocking write could
 * have no timeout.
 */
final class MigrationLink {
    private static final int BUFFER_BYTES = 64 * 1024;
    private static final int MAX_LINE_BYTES = 4096;

    private final ByteBuffer output = ByteBuffer.allocate(BUFFER_BYTES);
    private final ByteBuffer input = ByteBuffer.allocate(MAX_LINE_BYTES).flip();
    private final SocketChannel channel;
    private ByteChannel stream;
    private OptionalLong selectedDatabase = OptionalLong.empty();
    private long timeoutMillis;
    private boolean writing;

    private MigrationLink(SocketChannel channel) {
        this.channel = channel;
        this.stream = channel;
    }

    static MigrationLink connect(InetSocketAddress address, long timeoutMillis, Tls tls) throws IOException {
        MigrationLink link = new MigrationLink(SocketChannel.open());
        try {
            link.channel.socket().connect(address, (int) Math.min(timeoutMillis, Integer.MAX_VALUE));
            link.channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
            if (tls.securesCluster()) {
                link.stream = tls.asClientChannel(link.channel);
            }
            return link;
        } catch (IOException | RuntimeException e) {
            link.close();
            throw e;
        }
    }

    void setTimeoutMillis(long timeoutMillis) {
        this.timeoutMillis = timeoutMillis;
    }

    /**
     * Authenticates and selects the database, and returns the target's error or null. It waits for the answers, so that
     * no key is sent to another database than the one asked for.
     */
    String prepare(List<Slice> credentials, long database) throws IOException {
        String error = credentials.isEmpty() ? null : call("AUTH", credentials);
        if (error == null && !selectedDatabase.equals(OptionalLong.of(database))) {
            error = call("SELECT", List.of(new Slice().wrapDecimal(database)));
            selectedDatabase = error == null ? OptionalLong.of(database) : OptionalLong.empty();
        }
        return error;
    }

    void send(List<List<Slice>> commands) throws IOException {
        writing = true;
        for (List<Slice> words : commands) {
            write(Slice.of("*" + words.size() + "\r\n"));
            for (Slice word : words) {
                write(Slice.of("$" + word.length() + "\r\n"));
                write(word);
                write(Slice.of("\r\n"));
            }
        }
        flush();
        writing = false;
    }

    /** Reads a reply, and returns its text if it is an error, or null if it is a status. */
    String readError() throws IOException {
        StringBuilder line = new StringBuilder();
        for (char next = readChar(); next != '\n'; next = readChar()) {
            if (line.append(next).length() > MAX_LINE_BYTES) {
                throw new IOException("The reply is too long");
            }
        }
        if (line.indexOf("+") != 0 && line.indexOf("-") != 0) {
            // Whatever answered has not stored the key.
            throw new IOException("The reply is neither a status nor an error");
        }
        return line.charAt(0) == '-' ? line.substring(1).strip() : null;
    }

    /** Tells whether a failure came while sending. */
    boolean wasWriting() {
        return writing;
    }

    void close() {
        try {
            stream.close();
        } catch (IOException alreadyBroken) {
            // Nothing is left to release.
        }
    }

    private String call(String name, List<Slice> arguments) throws IOException {
        send(List.of(
                Stream.concat(Stream.of(Slice.of(name)), arguments.stream()).toList()));
        return readError();
    }

    private void write(Slice bytes) throws IOException {
        for (int done = 0; done < bytes.length(); ) {
            int count = Math.min(bytes.length() - done, output.remaining());
            output.put(bytes.array(), bytes.offset() + done, count);
            done += count;
            if (!output.hasRemaining()) {
                flush();
            }
        }
    }

    private void flush() throws IOException {
        for (output.flip(); output.hasRemaining(); ) {
            if (stream.write(output) == 0) {
                await(SelectionKey.OP_WRITE);
            }
        }
        output.clear();
    }

    private char readChar() throws IOException {
        while (!input.hasRemaining()) {
            int count = stream.read(input.clear());
            input.flip();
            if (count < 0) {
                throw new EOFException();
            } else if (count == 0) {
                await(SelectionKey.OP_READ);
            }
        }
        return (char) Byte.toUnsignedInt(input.get());
    }

    private void await(int wanted) throws IOException {
        int operation = wanted;
        if (stream instanceof TlsChannel secured) {
            if (wanted == SelectionKey.OP_READ && secured.hasInput()) {
                return;
            }
            int whenFlushed = secured.isHandshaking() ? SelectionKey.OP_READ : wanted;
            operation = secured.hasUnsentBytes() ? SelectionKey.OP_WRITE : whenFlushed;
        }
        try (Selector selector = Selector.open()) {
            channel.register(selector, operation);
            if (selector.select(timeoutMillis) == 0) {
                throw new SocketTimeoutException();
            }
        }
    }
}
