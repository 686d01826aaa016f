package io.aeredis.server.network;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.resp.ProtocolException;
import io.aeredis.ae.resp.RequestBatch;
import io.aeredis.ae.resp.RequestReader;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import io.aeredis.server.log.Log;
import io.aeredis.server.log.LogLevel;
import java.io.IOException;

/** Accepts clients, reads their requests and dispatches them. */
public final class RequestTraffic {
    /** Where requests are parsed. Those that arrive during a slow script need a second one. */
    private record Workspace(RequestBatch batch, Arguments arguments, TouchAhead touchAhead) {
        Workspace(Dispatcher dispatcher) {
            this(new RequestBatch(), new Arguments(), new TouchAhead(dispatcher.commands(), dispatcher.storage()));
        }
    }

    /** A long argument is read on, up to a few megabytes a turn, since no command runs meanwhile. */
    private static final int MAX_READS_PER_TURN = 24;

    private static final long MAX_INPUT_BEFORE_LOGIN = 1 << 20;

    private final Clients clients;
    private final Dispatcher dispatcher;
    private final Log log;
    private final ConnectionGate gate;
    private final SharedIo shared;
    private final ReplyTraffic replies;
    private final Workspace outer;
    private final Workspace inner;
    private final Setting<Long> inputLimit;
    private final Counter connections;
    private final Counter inputBytes;
    private final Counter reads;

    public RequestTraffic(
            Clients clients,
            Dispatcher dispatcher,
            Config config,
            Info info,
            Log log,
            SharedIo shared,
            ReplyTraffic replies) {
        this.replies = replies;
        this.shared = shared;
        this.outer = new Workspace(dispatcher);
        this.inner = new Workspace(dispatcher);
        this.clients = clients;
        this.dispatcher = dispatcher;
        this.log = log;
        this.gate = new ConnectionGate(clients, config, info, log);
        this.inputLimit = config.setting(
                        "client-query-buffer-limit", SettingTypes.memory(1 << 20, Long.MAX_VALUE), "1gb")
                .describedAs("A client with more unprocessed input than this is closed.");
        this.connections = info.counter("total_connections_received");
        this.inputBytes = info.counter("total_net_input_bytes");
        this.reads = info.counter("total_reads_processed");
        shared.onRead(transfer -> serve(transfer.client, true, transfer));
    }

    public void accept(Connection connection) {
        if (!gate.admit(connection)) {
            return;
        }
        connections.increment();
        if (log.isEnabled(LogLevel.VERBOSE)) {
            log.verbose("Accepted " + connection.remote());
        }
        Client client = clients.connect(connection);
        awaitReadable(client);
    }

    /** Runs the requests that clients sent while they were blocked. */
    public void resumeClients() {
        for (Client client = clients.pollResumed(); client != null; client = clients.pollResumed()) {
            awaitReadable(client);
            serve(client, false, null);
        }
    }

    private void awaitReadable(Client client) {
        if (!client.is(ClientFlag.CLOSE_AFTER_REPLY) && !client.is(ClientFlag.CLOSED)) {
            client.connection().onReadable(() -> {
                if (shared.sharesReads() && SharedIo.suits(client)) {
                    shared.readLater(client);
                } else {
                    serve(client, true, null);
                    replies.writeEarlyIfLong(client);
                }
            });
        }
    }

    /** The transfer, unless it is null, holds the first read. */
    private void serve(Client client, boolean readFirst, Transfer transfer) {
        if (client.is(ClientFlag.EXECUTING) || client.is(ClientFlag.AWAITS_READ)) {
            // The arguments of its slow script, or those that an I/O thread has parsed, still point into its input.
            return;
        }
        Workspace workspace = dispatcher.currentClient() == null ? outer : inner;
        try {
            if (transfer != null) {
                runTransferred(transfer, workspace);
            } else if (!readFirst || read(client)) {
                runRequests(client, workspace);
            }
            for (int i = 1; readFirst && i < MAX_READS_PER_TURN && awaitsLongArgument(client) && read(client); i++) {
                clients.noteMemory(client);
                runRequests(client, workspace);
            }
            client.input().rest();
            if (client.input().pendingBytes() > 0) {
                client.noteTraffic(clients.nowMillis());
            }
            clients.noteMemory(client);
        } catch (ProtocolException e) {
            log.verbose(e.getMessage() + " from client " + client.connection().remote());
            dispatcher.sendError(client, ReplyError.of(e.getMessage()));
            clients.closeAfterReply(client);
        } catch (IOException e) {
            log.verbose("Reading from client: " + e.getMessage());
            clients.close(client);
        } catch (OutOfMemoryError e) {
            client.input().clear();
            clients.closeAfterReply(client);
            log.warning("Closing client " + client.connection().remote() + " for lack of memory: " + e.getMessage());
            dispatcher.sendError(client, ReplyError.outOfMemory());
        } catch (RuntimeException e) {
            clients.close(client);
            log.bug("Closed client " + client.connection().remote(), e);
        } finally {
            workspace.batch().clear();
            workspace.arguments().clear();
        }
    }

    private static boolean awaitsLongArgument(Client client) {
        return client.input().awaitsLongArgument() && isRunnable(client);
    }

    private void runTransferred(Transfer transfer, Workspace workspace) throws IOException {
        if (!transfer.client.is(ClientFlag.CLOSED) && noteRead(transfer.client, transfer.outcome())) {
            dispatcher.startBatch();
            runBatch(transfer.client, transfer.batch, workspace);
        }
        runRequests(transfer.client, workspace);
    }

    private boolean read(Client client) throws IOException {
        return noteRead(client, client.input().fill(client.connection()));
    }

    private boolean noteRead(Client client, long count) {
        reads.increment();
        inputBytes.add(Math.max(count, 0));
        long unprocessed = client.input().pendingBytes() + client.queuedBytes();
        long limit = clients.needsLogin(client) ? MAX_INPUT_BEFORE_LOGIN : inputLimit.get();
        if (unprocessed > limit && !client.is(ClientFlag.MASTER)) {
            log.warning("Closing client that reached max query buffer length: " + clients.describe(client));
            clients.close(client);
        } else if (count < 0 && client.is(ClientFlag.PARKED) && !client.is(ClientFlag.PAUSED)) {
            // What it has sent would have run but for the server's own delay. The end is read again after that.
            client.connection().onReadable(null);
        } else if (count < 0 && client.reply().buffer().size() > 0 && !client.isWaiting()) {
            // It may only have closed its sending side, and still read.
            clients.closeAfterReply(client);
        } else if (count < 0) {
            clients.close(client);
        }
        return count > 0;
    }

    private void runRequests(Client client, Workspace workspace) throws ProtocolException {
        RequestBatch batch = workspace.batch();
        RequestReader input = client.input();
        dispatcher.startBatch();
        while (isRunnable(client) && input.pendingBytes() > 0) {
            input.setRestricted(clients.needsLogin(client));
            input.parse(batch, clients.maxBulkLength());
            if (batch.size() == 0) {
                return;
            }
            runBatch(client, batch, workspace);
        }
    }

    private void runBatch(Client client, RequestBatch batch, Workspace workspace) {
        Arguments arguments = workspace.arguments();
        TouchAhead touchAhead = workspace.touchAhead();
        RequestReader input = client.input();
        touchAhead.touch(batch, client.database().table());
        for (int request = 0; request < batch.size() && isRunnable(client); request++) {
            input.consume(batch, request);
            if (batch.argumentCount(request) > 0) {
                arguments.wrap(batch, request);
                touchAhead.prepare(request, arguments, client.database().table());
                dispatcher.dispatch(client, arguments);
            } else {
                // An empty line is how a replica that is loading shows that it is alive.
                client.noteTraffic(clients.nowMillis());
            }
        }
    }

    private static boolean isRunnable(Client client) {
        return !client.isWaiting()
                && !client.is(ClientFlag.CLOSED)
                && !client.is(ClientFlag.CLOSE_AFTER_REPLY)
                && !client.reply().isOverflowed();
    }
}
