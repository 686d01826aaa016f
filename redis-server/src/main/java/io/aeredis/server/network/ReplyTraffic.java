package io.aeredis.server.network;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Effects;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import io.aeredis.server.log.Log;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Writes the replies that clients are owed, usually just before the loop sleeps. */
public final class ReplyTraffic {
    /** One client with a huge reply must not hold up the others. */
    static final long MAX_WRITE_PER_TURN = 1 << 20;

    /** So much output leaves before the turn's end: it is still in the cache, and its readers work meanwhile. */
    private static final long EARLY_WRITE_BYTES = 64 << 10;

    private final EventLoop loop;
    private final Clients clients;
    private final Effects effects;
    private final Log log;
    private final SharedIo shared;
    private final List<Client> writers = new ArrayList<>();
    private final Consumer<Transfer> whenSent = this::afterSharedWrite;
    private final Counter outputBytes;
    private final Counter writes;
    private long unwrittenBytes;

    public ReplyTraffic(EventLoop loop, Clients clients, Effects effects, Info info, Log log, SharedIo shared) {
        this.loop = loop;
        this.clients = clients;
        this.effects = effects;
        this.log = log;
        this.shared = shared;
        this.outputBytes = info.counter("total_net_output_bytes");
        this.writes = info.counter("total_writes_processed");
    }

    public void writeReplies() {
        unwrittenBytes = 0;
        if (shared.sharesWrites()) {
            writeOnThreads();
        }
        Client executing = null;
        long nowMillis = clients.nowMillis();
        for (Client client = clients.pollAwaitingWrite(); client != null; client = clients.pollAwaitingWrite()) {
            if (client.is(ClientFlag.EXECUTING)) {
                executing = client;
            } else if (write(client, nowMillis)) {
                awaitWritable(client);
            }
        }
        if (executing != null) {
            // Its slow script is serving the others, and its own reply may be half written.
            clients.scheduleWrite(executing);
        }
    }

    /** Leaves to {@link #writeReplies} the clients that need more than a write, and what comes up meanwhile. */
    private void writeOnThreads() {
        try {
            clients.takeAwaitingWrite(this::needsOnlyWrite, writers);
            shared.write(writers, whenSent);
        } finally {
            writers.clear();
        }
    }

    private boolean needsOnlyWrite(Client client) {
        return SharedIo.suits(client)
                && !client.is(ClientFlag.EXECUTING)
                && !client.is(ClientFlag.CLOSED)
                && !clients.outputLimits().exceedsHardLimit(client);
    }

    private void afterSharedWrite(Transfer transfer) {
        try {
            if (noteWritten(transfer.client, transfer.outcome(), clients.nowMillis())) {
                awaitWritable(transfer.client);
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            closeUnwritable(transfer.client, e);
        }
    }

    /** Not with an append-only file, whose one write and sync are for all clients of the turn. */
    void writeEarlyIfLong(Client served) {
        unwrittenBytes += served.reply().buffer().size();
        if (unwrittenBytes >= EARLY_WRITE_BYTES && !shared.sharesWrites() && !effects.hasSink(Effects.Target.LOG)) {
            loop.flush();
        }
    }

    private void awaitWritable(Client client) {
        client.connection().onWritable(() -> {
            if (!client.is(ClientFlag.EXECUTING) && !write(client, clients.nowMillis())) {
                client.connection().onWritable(null);
            }
        });
    }

    /** Returns true if output is left for when the socket has room again. */
    private boolean write(Client client, long nowMillis) {
        OutputBuffer output = client.reply().buffer();
        if (client.is(ClientFlag.CLOSED)) {
            output.clear();
            client.input().clear();
            return false;
        }
        if (clients.outputLimits().exceedsHardLimit(client)) {
            closeForItsOutput(client);
            return false;
        }
        try {
            return noteWritten(client, output.sendTo(client.connection(), MAX_WRITE_PER_TURN), nowMillis);
        } catch (IOException e) {
            closeUnwritable(client, e);
            return false;
        }
    }

    private void closeUnwritable(Client client, Throwable cause) {
        log.verbose("Error writing to client: " + cause.getMessage());
        clients.close(client);
    }

    private boolean noteWritten(Client client, long sent, long nowMillis) {
        OutputBuffer output = client.reply().buffer();
        if (sent > 0) {
            client.noteTraffic(nowMillis);
        }
        outputBytes.add(sent);
        writes.increment();
        if (output.size() == 0 && client.is(ClientFlag.CLOSE_AFTER_REPLY)) {
            clients.close(client);
        } else if (clients.outputLimits().exceedsSoftLimit(client, nowMillis)) {
            closeForItsOutput(client);
        }
        clients.noteMemory(client);
        return output.size() > 0;
    }

    private void closeForItsOutput(Client client) {
        log.warning("Client " + clients.describe(client) + " closed for overcoming of output buffer limits.");
        clients.close(client);
    }
}
