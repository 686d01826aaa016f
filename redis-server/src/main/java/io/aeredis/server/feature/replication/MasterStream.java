package io.aeredis.server.feature.replication;

import io.aeredis.ae.resp.ProtocolException;
import io.aeredis.ae.resp.RequestBatch;
import io.aeredis.ae.resp.RequestReader;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Counter;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.network.TouchAhead;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.Persistence;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * Applies what a master sends. The bytes go into the backlog as they arrive, but the offset passes them only once their
 * command, or their whole transaction, has run.
 */
final class MasterStream {
    /** While nothing may be applied, reading stops at this much, and the master keeps the rest. */
    private static final int MAX_HELD_BYTES = 64 << 20;

    private final Wire wire;
    private final History history;
    private final ReplicationSettings settings;
    private final Persistence persistence;
    private final Dispatcher dispatcher;
    private final Keyspace keyspace;
    private final Clients clients;
    private final Lifecycle lifecycle;
    private final Log log;
    private final Counter errorReplies;
    private final Counter failures;
    private final Client client;
    private final Backlog backlog;
    private final RequestBatch batch = new RequestBatch();
    private final Arguments arguments = new Arguments();
    private final TouchAhead touchAhead;
    private final Runnable onCorruption;
    private final ReadableByteChannel recorded = new Recorder();
    private boolean reading;
    private boolean held;
    private boolean ackWanted;
    private String reportedObstacle;

    /** The callback hears that the data may no longer follow from the history. Other failures close the client. */
    MasterStream(
            FeatureContext context,
            ReplicationSettings settings,
            History history,
            Persistence persistence,
            Wire wire,
            Runnable onCorruption) {
        this.wire = wire;
        this.history = history;
        this.settings = settings;
        this.persistence = persistence;
        this.onCorruption = onCorruption;
        dispatcher = context.dispatcher();
        keyspace = context.keyspace();
        clients = context.clients();
        lifecycle = context.lifecycle();
        log = context.log();
        errorReplies = context.info().counter("total_error_replies");
        failures = context.info().counter("unexpected_error_replies");
        touchAhead = new TouchAhead(dispatcher.commands(), keyspace.storage());
        backlog = history.backlog();
        client = clients.connect(wire.connection());
        List.of(ClientFlag.MASTER, ClientFlag.OBEYED, ClientFlag.AUTHENTICATED).forEach(flag -> client.set(flag, true));
        client.select(keyspace.database(Math.max(history.database(), 0)));
    }

    Client client() {
        return client;
    }

    /** Reads what has come. */
    void receive() {
        // The arguments of its running script still point into its input.
        if (client.is(ClientFlag.EXECUTING) || client.is(ClientFlag.CLOSED)) {
            return;
        }
        try {
            if (client.input().fill(recorded) > 0) {
                client.noteTraffic(clients.nowMillis());
            }
        } catch (IOException | OutOfMemoryError e) {
            log.verbose("Reading from master: " + e.getMessage());
            clients.close(client);
            return;
        }
        apply();
    }

    /** Goes on with what had to wait. */
    void advance() {
        if (held) {
            wire.excuseSilence();
            apply();
        }
    }

    void requestAck() {
        ackWanted = true;
    }

    void acknowledge() {
        ackWanted = false;
        if (history.isResumable()) {
            List<String> words = new ArrayList<>(List.of("REPLCONF", "ACK", Long.toString(history.offset())));
            long synced = persistence.syncedOffset();
            if (synced != Persistence.NOT_LOGGED) {
                words.addAll(List.of("FACK", Long.toString(synced)));
            }
            wire.send(words);
        }
    }

    /** Forgets what has not been applied; it will be asked for again. */
    void end() {
        backlog.dropAfter(history.offset());
        if (client.is(ClientFlag.EXECUTING)) {
            onCorruption.run();
        }
    }

    private void apply() {
        RequestReader input = client.input();
        held = dispatcher.isInsideCommand() || keyspace.areWritesPaused() || isDiskInTheWay();
        if (!held) {
            keyspace.setObeying(true);
            try {
                runRequests(input);
            } catch (ProtocolException | RuntimeException | OutOfMemoryError e) {
                failures.increment();
                log.warning("The master's stream cannot be applied, so a full sync follows: " + e);
                clients.close(client);
                onCorruption.run();
            } finally {
                keyspace.setObeying(false);
                batch.clear();
                arguments.clear();
                client.reply().buffer().clear();
            }
        }
        if (client.is(ClientFlag.CLOSED)) {
            return;
        }
        input.rest();
        boolean reads = !held || input.pendingBytes() < MAX_HELD_BYTES;
        if (reads != reading) {
            reading = reads;
            wire.connection().onReadable(reads ? this::receive : null);
        }
        if (ackWanted) {
            acknowledge();
        }
    }

    private void runRequests(RequestReader input) throws ProtocolException {
        dispatcher.startBatch();
        while (input.pendingBytes() > 0) {
            input.parse(batch, Integer.MAX_VALUE);
            if (batch.size() == 0) {
                return;
            }
            touchAhead.touch(batch, client.database().table());
            for (int request = 0; request < batch.size(); request++) {
                input.consume(batch, request);
                if (batch.argumentCount(request) > 0 && !run(request)) {
                    return;
                }
                if (!client.is(ClientFlag.IN_TRANSACTION)) {
                    history.advanceTo(backlog.end() - input.pendingBytes());
                    history.select(client.database().index());
                }
            }
        }
    }

    /** Returns whether to go on. */
    private boolean run(int request) {
        arguments.wrap(batch, request);
        touchAhead.prepare(request, arguments, client.database().table());
        long errorsBefore = errorReplies.get();
        dispatcher.dispatch(client, arguments);
        if (errorReplies.get() != errorsBefore) {
            reportFailure(LinkText.firstError(LinkText.drain(client.reply().buffer())));
        }
        client.reply().buffer().truncate(0);
        return !client.is(ClientFlag.CLOSED);
    }

    private void reportFailure(String error) {
        if (error.isEmpty()) {
            return;
        }
        failures.increment();
        log.warning("== CRITICAL == This replica is sending an error to its master: '" + error
                + "' after processing the command '" + client.lastCommand() + "'");
        // A writable replica may differ from its master by design.
        if (settings.onError.get() != ReplicationSettings.OnError.IGNORE && settings.readOnly.get()) {
            log.warning("This replica panicked, as propagation-error-behavior asks.");
            clients.close(client);
            lifecycle.abandon();
        }
    }

    private boolean isDiskInTheWay() {
        String obstacle = persistence.writeObstacle();
        boolean ignored = settings.ignoresDiskErrors.get();
        if (obstacle != null && reportedObstacle == null) {
            log.warning((ignored
                            ? "Replica is applying a command even though it is unable to write to disk: "
                            : "Replica stops applying its master's commands until it can write to disk: ")
                    + obstacle);
        }
        reportedObstacle = obstacle;
        return obstacle != null && !ignored;
    }

    /** Reads from the master, and keeps a copy in the backlog. */
    private final class Recorder implements ReadableByteChannel {
        @Override
        public int read(ByteBuffer target) throws IOException {
            int start = target.position();
            int count = wire.read(target);
            backlog.append(target.array(), start, count);
            return count;
        }

        @Override
        public boolean isOpen() {
            return wire.isOpen();
        }

        @Override
        public void close() {
            wire.close();
        }
    }
}
