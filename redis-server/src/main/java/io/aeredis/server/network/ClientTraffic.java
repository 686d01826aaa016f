package io.aeredis.server.network;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.ae.resp.ProtocolException;
import io.aeredis.ae.resp.RequestBatch;
import io.aeredis.ae.resp.RequestReader;
import io.aeredis.ds.Storage;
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

/** Reads requests from clients and dispatches them, and writes the replies before the loop sleeps. */
public final class ClientTraffic {
    /** Where requests are parsed. Those that arrive during a slow script need a second one. */
    private record Workspace(RequestBatch batch, Arguments arguments, TouchAhead touchAhead) {
        Workspace(Dispatcher dispatcher, Storage storage) {
            this(new RequestBatch(), new Arguments(), new TouchAhead(dispatcher.commands(), storage));
        }
    }

    /** One client with a huge reply must not hold up the others. */
    private static final long MAX_WRITE_PER_TURN = 1 << 20;

    /** A long argument is read on, up to a few megabytes a turn, since no command runs meanwhile. */
    private static final int MAX_READS_PER_TURN = 24;

    private static final long MAX_INPUT_BEFORE_LOGIN = 1 << 20;

    private final Clients clients;
    private final Dispatcher dispatcher;
    private final Log log;
    private final ConnectionGate gate;
    private final Workspace outer;
    private final Workspace inner;
    private final Setting<Long> inputLimit;
    private final Counter connections;
    private final Counter inputBytes;
    private final Counter outputBytes;
    private final Counter reads;
    private final Counter writes;

    public ClientTraffic(Clients clients, Dispatcher dispatcher, Storage storage, Config config, Info info, Log log) {
        this.outer = new Workspace(dispatcher, storage);
        this.inner = new Workspace(dispatcher, storage);
        this.clients = clients;
        this.dispatcher = dispatcher;
        this.log = log;
        this.gate = new ConnectionGate(clients, config, info, log);
        this.inputLimit = config.setting(
                        "client-query-buffer-limit", SettingTypes.memory(1 << 20, Long.MAX_VALUE), "1gb")
                .describedAs("A client with more unprocessed input than this is closed.");
        this.connections = info.counter("total_connections_received");
        this.inputBytes = info.counter("total_net_input_bytes");
        this.outputBytes = info.counter("total_net_output_bytes");
        this.reads = info.counter("total_reads_processed");
        this.writes = info.counter("total_writes_processed");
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
            serve(client, false);
        }
    }

    public void writeReplies() {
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

    private void awaitReadable(Client client) {
        if (!client.is(ClientFlag.CLOSE_AFTER_REPLY) && !client.is(ClientFlag.CLOSED)) {
            client.connection().onReadable(() -> serve(client, true));
        }
    }

    private void awaitWritable(Client client) {
        client.connection().onWritable(() -> {
            if (!client.is(ClientFlag.EXECUTING) && !write(client, clients.nowMillis())) {
                client.connection().onWritable(null);
            }
        });
    }

    private void serve(Client client, boolean readFirst) {
        if (client.is(ClientFlag.EXECUTING)) {
            // Its slow script is serving the others, and its arguments still point into its input.
            return;
        }
        Workspace workspace = dispatcher.currentClient() == null ? outer : inner;
        try {
            if (!readFirst || read(client)) {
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

    private boolean read(Client client) throws IOException {
        int count = client.input().fill(client.connection());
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
        Arguments arguments = workspace.arguments();
        TouchAhead touchAhead = workspace.touchAhead();
        RequestReader input = client.input();
        dispatcher.startBatch();
        while (isRunnable(client) && input.pendingBytes() > 0) {
            input.setRestricted(clients.needsLogin(client));
            input.parse(batch, clients.maxBulkLength());
            if (batch.size() == 0) {
                return;
            }
            touchAhead.touch(batch, client.database().table());
            for (int request = 0; request < batch.size() && isRunnable(client); request++) {
                input.consume(batch, request);
                if (batch.argumentCount(request) > 0) {
                    arguments.wrap(batch, request);
                    touchAhead.passHash(request, arguments);
                    dispatcher.dispatch(client, arguments);
                } else {
                    // An empty line is how a replica that is loading shows that it is alive.
                    client.noteTraffic(clients.nowMillis());
                }
            }
        }
    }

    private static boolean isRunnable(Client client) {
        return !client.isWaiting()
                && !client.is(ClientFlag.CLOSED)
                && !client.is(ClientFlag.CLOSE_AFTER_REPLY)
                && !client.reply().isOverflowed();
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
            long sent = output.sendTo(client.connection(), MAX_WRITE_PER_TURN);
            if (sent > 0) {
                client.noteTraffic(nowMillis);
            }
            outputBytes.add(sent);
            writes.increment();
        } catch (IOException e) {
            log.verbose("Error writing to client: " + e.getMessage());
            clients.close(client);
            return false;
        }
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
