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
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;

/** A plain blocking client for tools and tests. Words hold one char for each byte. */
public final class RespClient implements Closeable {
    private final SocketChannel channel;
    private final OutputStream output;
    private final ReplyReader replies;

    private RespClient(SocketChannel channel, InputStream input) {
        this.channel = channel;
        this.output = new BufferedOutputStream(Channels.newOutputStream(channel));
        this.replies = new ReplyReader(new BufferedInputStream(input));
    }

    /** Connects over TCP or a Unix socket, and waits for replies without limit. */
    public static RespClient connect(SocketAddress address) throws IOException {
        return connect(address, Duration.ZERO);
    }

    /** Connects; over TCP, a reply that takes longer than the timeout fails. */
    public static RespClient connect(SocketAddress address, Duration timeout) throws IOException {
        SocketChannel channel = SocketChannel.open(address);
        if (address instanceof UnixDomainSocketAddress) {
            return new RespClient(channel, Channels.newInputStream(channel));
        }
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.socket().setSoTimeout(Math.toIntExact(timeout.toMillis()));
        return new RespClient(channel, channel.socket().getInputStream());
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

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
