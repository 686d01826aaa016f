package io.aeredis.ae.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;

/** A plain blocking client for tools and tests. Words hold one char for each byte. */
public final class RespClient implements Closeable {
    private static final int BUFFER_BYTES = 16 * 1024;

    private final Closeable connection;
    private final InputStream input;
    private final OutputStream output;
    private final ReplyReader replies;

    private RespClient(InputStream input, OutputStream output, Closeable connection) {
        this.connection = connection;
        this.input = new BufferedInputStream(input, BUFFER_BYTES);
        this.output = new BufferedOutputStream(output, BUFFER_BYTES);
        this.replies = new ReplyReader(this.input);
    }

    /** Speaks over a connection that the caller has made, such as one with TLS. */
    public static RespClient over(InputStream input, OutputStream output, Closeable connection) {
        return new RespClient(input, output, connection);
    }

    /** Connects over TCP or a Unix socket, and waits for replies without limit. */
    public static RespClient connect(SocketAddress address) throws IOException {
        return connect(address, Duration.ZERO);
    }

    /** Connects; over TCP, a reply that takes longer than the timeout fails. */
    public static RespClient connect(SocketAddress address, Duration timeout) throws IOException {
        SocketChannel channel = SocketChannel.open(address);
        if (address instanceof UnixDomainSocketAddress) {
            Duplex duplex = new Duplex(channel);
            return over(Channels.newInputStream(duplex), Channels.newOutputStream(duplex), channel);
        }
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.socket().setSoTimeout(Math.toIntExact(timeout.toMillis()));
        return over(channel.socket().getInputStream(), channel.socket().getOutputStream(), channel);
    }

    public RespValue call(String... words) throws IOException {
        return call(List.of(words));
    }

    public RespValue call(List<String> words) throws IOException {
        send(words);
        return read();
    }

    /** Queues a command; it leaves with the next {@link #flush} or {@link #read}. */
    public void send(List<String> words) throws IOException {
        sendRaw("*" + words.size() + "\r\n");
        for (String word : words) {
            sendRaw("$" + word.length() + "\r\n");
            sendRaw(word);
            sendRaw("\r\n");
        }
    }

    /** Queues bytes as they are. */
    public void sendRaw(String bytes) throws IOException {
        output.write(bytes.getBytes(ISO_8859_1));
    }

    public void flush() throws IOException {
        output.flush();
    }

    public RespValue read() throws IOException {
        flush();
        return replies.read();
    }

    /** Reads without flushing, so that one thread may call this while another sends. */
    public RespValue receive() throws IOException {
        return replies.read();
    }

    /** Returns what has not been read as replies, for the parts of a stream that are not RESP. */
    public InputStream input() {
        return input;
    }

    @Override
    public void close() throws IOException {
        connection.close();
    }

    /** Hides that a channel is selectable: Java 17's streams over such a one cannot read and write at the same time. */
    private record Duplex(SocketChannel channel) implements ByteChannel {
        @Override
        public int read(ByteBuffer target) throws IOException {
            return channel.read(target);
        }

        @Override
        public int write(ByteBuffer source) throws IOException {
            return channel.write(source);
        }

        @Override
        public boolean isOpen() {
            return channel.isOpen();
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}
