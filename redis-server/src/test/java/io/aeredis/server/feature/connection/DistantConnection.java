package io.aeredis.server.feature.connection;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Endpoint;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** A mock of a connection from another machine, with an address that is reserved for documentation. */
final class DistantConnection implements Connection {
    private final StringBuilder received = new StringBuilder();
    private boolean open = true;

    String received() {
        return received.toString();
    }

    @Override
    public int write(ByteBuffer source) {
        int count = source.remaining();
        received.append(ISO_8859_1.decode(source));
        return count;
    }

    @Override
    public int read(ByteBuffer target) {
        return 0;
    }

    @Override
    public void onReadable(Runnable callback) {}

    @Override
    public void onWritable(Runnable callback) {}

    @Override
    public Endpoint local() {
        return new Endpoint(new InetSocketAddress("192.0.2.1", 6379));
    }

    @Override
    public Endpoint remote() {
        return new Endpoint(new InetSocketAddress("192.0.2.2", 40_000));
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() {
        open = false;
    }
}
