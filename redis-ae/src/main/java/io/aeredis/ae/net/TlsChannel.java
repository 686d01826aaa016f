package io.aeredis.ae.net;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.ClosedChannelException;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;

/**
 * TLS over a non-blocking channel, with no loop of its own. Reads and writes drive the handshake, and move nothing
 * until it is over. After one that moved nothing, wait until the channel below can be written if
 * {@link #hasUnsentBytes}, and else until it can be read.
 *
 * <p>A write counts its last byte only once the channel below has taken it, so closing after a complete write loses
 * nothing. In return, what a write leaves in its buffer must be offered to the next one. Buffers are borrowed only
 * while they hold something.
 */
public final class TlsChannel implements ByteChannel {
    /** Two records, which leaves room in the buffer for what the protocol itself has to say. */
    private static final int MAX_UNSENT_BYTES = 32 * 1024;

    private final ByteBuffer nothing = ByteBuffer.allocate(0);
    private final ByteChannel below;
    private final SSLEngine engine;
    private final BufferPool pool;

    /** Each of these is null, or has its content between position and limit. */
    private ByteBuffer received;

    private ByteBuffer decrypted;
    private ByteBuffer unsent;

    private boolean started;
    private boolean established;
    private boolean ended;
    private boolean recordIncomplete;
    private boolean lastByteUncounted;
    private IOException failure;

    public TlsChannel(ByteChannel below, SSLEngine engine, BufferPool pool) {
        this.below = below;
        this.engine = engine;
        this.pool = pool;
    }

    /** Tells whether the handshake is under way: it has neither succeeded nor failed. */
    public boolean isHandshaking() {
        return !established && !ended && failure == null;
    }

    public boolean hasUnsentBytes() {
        return unsent != null && failure == null;
    }

    /** Tells whether a read would yield bytes, the end or a failure, even if nothing more arrives. */
    public boolean hasInput() {
        return decrypted != null || ended || failure != null || (received != null && !recordIncomplete);
    }

    /** Takes the handshake as far as it goes, and sends what is waiting. */
    public void advance() throws IOException {
        if (failure != null) {
            throw failure;
        }
        try {
            flush();
            if (isHandshaking()) {
                handshake();
            }
        } catch (IOException e) {
            throw fail(e);
        }
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        advance();
        int start = target.position();
        try {
            if (established) {
                readRecords(target);
            }
        } catch (IOException e) {
            fail(e);
        }
        int count = target.position() - start;
        if (count == 0 && failure != null) {
            throw failure;
        }
        return count == 0 && ended && decrypted == null ? -1 : count;
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        advance();
        if (!established && ended) {
            throw new EOFException("The peer closed the connection during the TLS handshake");
        }
        if (!established || unsent != null || !source.hasRemaining()) {
            return 0;
        }
        int start = source.position();
        source.position(lastByteUncounted ? start + 1 : start);
        try {
            while (source.hasRemaining() && unsent == null) {
                writeRecords(source);
            }
        } catch (IOException e) {
            throw fail(e);
        }
        lastByteUncounted = unsent != null;
        source.position(source.position() - (lastByteUncounted ? 1 : 0));
        return source.position() - start;
    }

    @Override
    public boolean isOpen() {
        return below.isOpen();
    }

    @Override
    public void close() throws IOException {
        if (failure == null) {
            fail(new ClosedChannelException());
        }
        received = release(received);
        decrypted = release(decrypted);
        unsent = release(unsent);
        below.close();
    }

    private void handshake() throws IOException {
        if (!started) {
            started = true;
            engine.beginHandshake();
        }
        while (isHandshaking()) {
            switch (engine.getHandshakeStatus()) {
                case NEED_TASK -> engine.getDelegatedTask().run();
                case NEED_WRAP -> ended = wrap(nothing).getStatus() == SSLEngineResult.Status.CLOSED;
                case NEED_UNWRAP, NEED_UNWRAP_AGAIN -> {
                    flush();
                    if (!hasRecord() && !receive()) {
                        return;
                    }
                    unwrapAside();
                }
                case FINISHED, NOT_HANDSHAKING -> established = true;
            }
        }
        flush();
    }

    /** Reads the channel below at most once, so that one busy peer does not hold up the others. */
    private void readRecords(ByteBuffer target) throws IOException {
        if (decrypted == null && !hasRecord() && !ended) {
            receive();
        }
        deliver(target);
        while (target.hasRemaining() && hasRecord() && !ended) {
            if (unwrap(target).getStatus() == SSLEngineResult.Status.BUFFER_OVERFLOW) {
                unwrapAside();
                deliver(target);
            }
            answerControlMessage();
        }
    }

    private void deliver(ByteBuffer target) {
        if (decrypted != null) {
            int count = Math.min(decrypted.remaining(), target.remaining());
            target.put(decrypted.array(), decrypted.position(), count);
            decrypted = releaseIfEmpty(decrypted.position(decrypted.position() + count));
        }
    }

    /** TLS 1.3 has key updates. Before it, there is only renegotiation, which would let a peer burn time at will. */
    private void answerControlMessage() throws IOException {
        while (!ended && engine.getHandshakeStatus() != SSLEngineResult.HandshakeStatus.NOT_HANDSHAKING) {
            if (!engine.getSession().getProtocol().equals("TLSv1.3")) {
                throw new SSLException("Renegotiation is not allowed");
            }
            switch (engine.getHandshakeStatus()) {
                case NEED_TASK -> engine.getDelegatedTask().run();
                case NEED_WRAP -> {
                    ended = wrap(nothing).getStatus() == SSLEngineResult.Status.CLOSED;
                    flush();
                }
                default -> {
                    return;
                }
            }
        }
    }

    private void writeRecords(ByteBuffer source) throws IOException {
        do {
            SSLEngineResult result = wrap(source);
            if (result.getStatus() == SSLEngineResult.Status.CLOSED || result.bytesProduced() == 0) {
                throw new SSLException("The TLS session is closed");
            }
        } while (source.hasRemaining() && unsent.remaining() < MAX_UNSENT_BYTES);
        flush();
    }

    private boolean hasRecord() {
        return received != null && !recordIncomplete;
    }

    private boolean receive() throws IOException {
        received = openForFilling(received);
        try {
            int count = below.read(received);
            ended = count < 0;
            recordIncomplete &= count <= 0;
            return count > 0;
        } finally {
            received = releaseIfEmpty(received.flip());
        }
    }

    private SSLEngineResult unwrap(ByteBuffer target) throws SSLException {
        SSLEngineResult result = engine.unwrap(received, target);
        recordIncomplete = result.getStatus() == SSLEngineResult.Status.BUFFER_UNDERFLOW;
        ended = result.getStatus() == SSLEngineResult.Status.CLOSED;
        received = releaseIfEmpty(received);
        return result;
    }

    private void unwrapAside() throws SSLException {
        decrypted = openForFilling(decrypted);
        try {
            if (unwrap(decrypted).getStatus() == SSLEngineResult.Status.BUFFER_OVERFLOW) {
                throw new SSLException("A TLS record is too long");
            }
        } finally {
            decrypted = releaseIfEmpty(decrypted.flip());
        }
    }

    private SSLEngineResult wrap(ByteBuffer source) throws SSLException {
        unsent = openForFilling(unsent);
        try {
            SSLEngineResult result = engine.wrap(source, unsent);
            if (result.getStatus() == SSLEngineResult.Status.BUFFER_OVERFLOW) {
                throw new SSLException("The peer does not read what it asks for");
            }
            return result;
        } finally {
            unsent = releaseIfEmpty(unsent.flip());
        }
    }

    private void flush() throws IOException {
        if (unsent != null) {
            below.write(unsent);
            unsent = releaseIfEmpty(unsent);
        }
    }

    /** Ends the session, and tells the peer why if that takes no waiting. */
    private IOException fail(IOException cause) {
        failure = cause;
        try {
            engine.closeOutbound();
            while (!engine.isOutboundDone() && wrap(nothing).bytesProduced() > 0) {
                flush();
            }
        } catch (IOException alsoFailed) {
            cause.addSuppressed(new IOException("The peer was not told: " + alsoFailed.getMessage()));
        }
        return cause;
    }

    private ByteBuffer openForFilling(ByteBuffer buffer) {
        return buffer == null ? pool.acquire(BufferPool.LARGEST) : buffer.compact();
    }

    private ByteBuffer releaseIfEmpty(ByteBuffer buffer) {
        return buffer.hasRemaining() ? buffer : release(buffer);
    }

    private ByteBuffer release(ByteBuffer buffer) {
        if (buffer != null) {
            pool.release(buffer);
        }
        return null;
    }
}
