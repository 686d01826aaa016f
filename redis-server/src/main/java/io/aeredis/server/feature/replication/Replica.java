package io.aeredis.server.feature.replication;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.Clock;
import io.aeredis.server.client.Client;
import io.aeredis.server.spi.Persistence;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;

/**
 * A replica that is attached to this server. It is sent what has been queued, then any file, and then the stream
 * straight from the backlog. Its client's own output is never used.
 */
final class Replica {
    /** Its progress, with the word for it in INFO. */
    enum State {
        WAITING("wait_bgsave"),
        /** Its snapshot is being written, to a file or to itself. */
        SAVING("wait_bgsave"),
        SENDING("send_bulk"),
        ONLINE("online");

        final String label;

        State(String label) {
            this.label = label;
        }
    }

    private static final int FILE_PART_BYTES = 256 * 1024;
    private static final long MAX_SEND_PER_TURN = 4 << 20;

    final Client client;
    final ReplicaProfile profile;
    private final Clock clock;
    private final ArrayDeque<ByteBuffer> queued = new ArrayDeque<>();
    private State state = State.WAITING;
    private long stateSinceMillis;
    private FileChannel file;
    private ByteBuffer filePart;
    private long sentOffset;
    private long ackedOffset;
    private long syncedOffset;
    private boolean awaitsAck;
    private boolean full;
    private long fullSinceMillis;

    Replica(Client client, ReplicaProfile profile, Clock clock) {
        this.client = client;
        this.profile = profile;
        this.clock = clock;
        enter(State.WAITING);
    }

    State state() {
        return state;
    }

    boolean isOnline() {
        return state == State.ONLINE;
    }

    long millisInState() {
        return clock.epochMillis() - stateSinceMillis;
    }

    long silenceMillis() {
        return clock.epochMillis() - Math.max(client.lastActiveMillis(), stateSinceMillis);
    }

    /** Returns for how long its socket has taken nothing. */
    long stalledMillis() {
        return full ? clock.epochMillis() - fullSinceMillis : 0;
    }

    String host() {
        return profile.host != null
                ? profile.host
                : client.connection().remote().host();
    }

    String name() {
        return host() + ":" + (profile.port == 0 ? "<unknown-replica-port>" : Long.toString(profile.port));
    }

    long ackedOffset() {
        return ackedOffset;
    }

    /** Returns the offset up to which it has synced its log. */
    long syncedOffset() {
        return syncedOffset;
    }

    /** Returns the offset from which it needs the backlog. */
    long neededOffset() {
        return state == State.WAITING || profile.wantsSnapshotOnly ? Long.MAX_VALUE : sentOffset;
    }

    void acknowledge(long applied, long synced) {
        ackedOffset = Math.max(ackedOffset, applied);
        syncedOffset = Math.max(syncedOffset, synced);
        awaitsAck = false;
    }

    void resumeAt(long offset) {
        sentOffset = offset;
        enter(State.ONLINE);
    }

    void awaitSnapshot(Persistence.Position position) {
        sentOffset = position.offset();
        enter(State.SAVING);
        if (profile.acknowledges) {
            queue("+FULLRESYNC " + position.id() + " " + position.offset() + "\r\n");
        }
    }

    void sendFile(Path snapshot) throws IOException {
        file = FileChannel.open(snapshot);
        filePart = ByteBuffer.allocate(FILE_PART_BYTES);
        queue("$" + file.size() + "\r\n");
        enter(State.SENDING);
    }

    /** Ends a snapshot of unknown size. The stream waits for an answer, since the mark must be the last to arrive. */
    void endWithMark(String mark) {
        queue(mark);
        awaitsAck = true;
        enter(State.SENDING);
    }

    void queue(String text) {
        queue(ByteBuffer.wrap(text.getBytes(ISO_8859_1)));
    }

    void queue(ByteBuffer bytes) {
        queued.addLast(bytes);
    }

    boolean hasQueued() {
        return !queued.isEmpty();
    }

    /** Tells whether {@link #send} would get further. */
    boolean canSend(History history) {
        return !full
                && (hasQueued()
                        || state == State.SENDING
                        || (isOnline() && !awaitsAck && neededOffset() < history.offset()));
    }

    /** Sends until the socket is full, or a few megabytes have gone, and returns how many bytes did. */
    long send(History history) throws IOException {
        long sent = 0;
        while (sent < MAX_SEND_PER_TURN && canSend(history)) {
            if (hasQueued()) {
                sent += write(queued.getFirst());
                if (!full) {
                    queued.removeFirst();
                }
            } else if (state == State.SENDING) {
                queueFilePart();
            } else {
                int count = write(history.backlog().view(sentOffset, history.offset()));
                sentOffset += count;
                sent += count;
            }
        }
        return sent;
    }

    void closeFile() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException ignored) {
            // It was only read.
        }
        file = null;
        filePart = null;
    }

    private void queueFilePart() throws IOException {
        if (file != null && file.read(filePart.clear()) > 0) {
            queue(filePart.flip());
        } else {
            closeFile();
            enter(State.ONLINE);
        }
    }

    private int write(ByteBuffer bytes) throws IOException {
        int count = client.connection().write(bytes);
        if (bytes.hasRemaining()) {
            full = true;
            fullSinceMillis = clock.epochMillis();
            // The rest goes before the loop sleeps, and so after the log has been written.
            client.connection().onWritable(() -> {
                full = false;
                client.connection().onWritable(null);
            });
        }
        return count;
    }

    private void enter(State next) {
        state = next;
        stateSinceMillis = clock.epochMillis();
    }
}
