package io.aeredis.server.feature.replication;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Connector;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.Dialer;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.Persistence;
import io.aeredis.server.spi.Ports;
import io.aeredis.server.spi.Replication;
import io.aeredis.server.spi.Replication.Link;
import io.aeredis.server.spi.Tls;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A replica's link to its master. After any failure it starts over, once a second. */
final class Upstream implements ClientListener, Handshake.Listener {
    private static final long NO_TIME = -1;

    private final FeatureContext context;
    private final ReplicationSettings settings;
    private final History history;
    private final Replicas replicas;
    private final Supplier<Persistence> persistence;

    private final EventLoop loop;
    private final Log log;
    private Runnable onChange = () -> {};
    private boolean started;
    private Link link = Link.NONE;
    private Connector connector;
    private Wire wire;
    private SnapshotInput snapshot;
    private MasterStream stream;
    private Consumer<Boolean> onTakeOver;
    private long downSinceMillis = NO_TIME;
    private long lastContactMillis = NO_TIME;

    Upstream(
            FeatureContext context,
            ReplicationSettings settings,
            History history,
            Replicas replicas,
            Supplier<Persistence> persistence) {
        this.context = context;
        this.settings = settings;
        this.history = history;
        this.replicas = replicas;
        this.persistence = persistence;

        loop = context.loop();
        log = context.log();
        context.clients().addListener(this);
        // INFO shows these from the start, though only a link counts them.
        context.info().counter("total_net_repl_input_bytes");
        context.info().counter("unexpected_error_replies");
        context.lifecycle().onStart(Lifecycle.Phase.READY, () -> {
            started = true;
            connect();
        });
        context.lifecycle().onStop(() -> close(Link.NONE));
    }

    void onChange(Runnable listener) {
        onChange = listener;
    }

    Link link() {
        return link;
    }

    /** Returns null unless one is being received or loaded. */
    SnapshotInput snapshot() {
        return snapshot;
    }

    long downMillis() {
        return link == Link.CONNECTED ? 0 : millisSince(downSinceMillis);
    }

    long silenceMillis() {
        return millisSince(link == Link.CONNECTED || link == Link.SYNC ? wire.lastInputMillis() : lastContactMillis);
    }

    /** Leaves the present master, and turns to the one that the setting names, if any. */
    void retarget() {
        close(settings.master.get().isPresent() ? Link.CONNECT : Link.NONE);
        onTakeOver = null;
        downSinceMillis = NO_TIME;
        lastContactMillis = NO_TIME;
        connect();
    }

    /** Has the next PSYNC ask the other side to become a master first. The callback hears whether it has. */
    void askToTakeOver(Consumer<Boolean> onAnswer) {
        onTakeOver = onAnswer;
    }

    void requestAck() {
        if (stream != null) {
            stream.requestAck();
        }
    }

    /** Runs before the loop sleeps. */
    void advance() {
        if (stream != null) {
            stream.advance();
        }
    }

    /** Runs once a second. */
    void tick() {
        boolean loadsWhatItHas = snapshot != null && snapshot.isComplete();
        if (wire != null && !loadsWhatItHas && millisSince(wire.lastInputMillis()) > settings.timeoutMillis()) {
            failed(
                    switch (link) {
                        case CONNECTED -> "MASTER timeout: no data nor PING received...";
                        case SYNC ->
                            "Timeout receiving bulk data from MASTER... If the problem persists try to set the"
                                    + " 'repl-timeout' parameter in redis.conf to a larger value.";
                        default -> "Timeout connecting to the MASTER...";
                    });
        }
        if (stream != null) {
            stream.acknowledge();
        } else if (snapshot != null && context.keyspace().isLoading()) {
            // The master may count this replica as online already, and expects a sign of life.
            wire.sendRaw("\n");
        }
        connect();
    }

    @Override
    public void reset(Client client) {
        if (stream != null && client.equals(stream.client()) && client.is(ClientFlag.CLOSED)) {
            close(Link.CONNECT);
            loop.execute(this::connect);
        }
    }

    @Override
    public void resumed(String id) {
        answerTakeOver(true);
        if (id != null && !id.equals(history.id())) {
            log.notice("Master replication ID changed to " + id);
            history.branch(id);
            // They learn the new id when they come back.
            replicas.dropAll();
        }
        history.keepBacklog();
        log.notice("MASTER <-> REPLICA sync: Master accepted a Partial Resynchronization.");
        startStream();
    }

    @Override
    public void fullSyncAgreed() {
        answerTakeOver(true);
        enter(Link.SYNC);
    }

    @Override
    public void snapshotFollows(Persistence.Position position, SnapshotInput.Framing framing) {
        SnapshotInput input = new SnapshotInput(wire, loop, framing);
        snapshot = input;
        loop.betweenTurns(() -> load(input, position));
    }

    @Override
    public boolean refused() {
        answerTakeOver(false);
        return link == Link.HANDSHAKE;
    }

    @Override
    public void failed(String reason) {
        if (link != Link.NONE) {
            log.warning(reason);
            close(Link.CONNECT);
        }
    }

    private void connect() {
        if (link != Link.CONNECT || !started) {
            return;
        }
        Replication.Address master = settings.master.get().orElseThrow();
        log.notice("Connecting to MASTER " + LinkText.printable(master.toString()));
        connector = context.services()
                .get(Dialer.class)
                .dial(
                        master.host(),
                        master.port(),
                        settings.timeoutMillis(),
                        this::connected,
                        cause -> failed("Error condition on socket for SYNC: " + cause.getMessage()));
        enter(Link.CONNECTING);
        log.notice("MASTER <-> REPLICA sync started");
    }

    private void connected(Connection plain) {
        Optional<Tls> tls = context.services().find(Tls.class).filter(Tls::securesReplication);

        wire = new Wire(context, tls.map(layer -> layer.asClient(plain)).orElse(plain));
        List<String> request = new ArrayList<>(
                history.isResumable()
                        ? List.of("PSYNC", history.id(), Long.toString(history.offset() + 1))
                        : List.of("PSYNC", "?", "-1"));
        if (onTakeOver != null) {
            request.add("FAILOVER");
        }
        int port = tls.map(Tls::port)
                .filter(number -> number != 0)
                .orElseGet(context.services().get(Ports.class)::port);
        enter(Link.HANDSHAKE);
        new Handshake(wire, settings, log, port, request, this).start();
    }

    private void answerTakeOver(boolean accepted) {
        Consumer<Boolean> callback = onTakeOver;
        onTakeOver = null;
        if (callback != null) {
            callback.accept(accepted);
        }
    }

    /** The loop turns meanwhile, so this link may have been replaced by the time that it returns. */
    private void load(SnapshotInput input, Persistence.Position position) {
        try {
            input.requireWanted();
            int database = new FullLoad(context, settings, history, replicas, persistence.get())
                    .run(input, position == null ? null : position.id());
            input.requireWanted();
            history.restartAt(
                    position == null
                            ? new Persistence.Position(history.randomId(), 0, database)
                            : new Persistence.Position(position.id(), position.offset(), database));
            history.setResumable(position != null);
            log.notice("MASTER <-> REPLICA sync: Finished with success");
            // Clients may be blocked on keys that have now come or gone.
            context.dispatcher().runUnit(() -> {});
            startStream();
        } catch (CancellationException stopped) {
            log.notice("MASTER <-> REPLICA sync: Interrupted by the shutdown");
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            log.warning("Failed trying to load the MASTER synchronization DB: "
                    + (e instanceof IOException ? e.getMessage() : e));
            if (input.equals(snapshot)) {
                close(Link.CONNECT);
                reconnectIfCut(input);
            }
        }
    }

    /** A cut link is tried again at once. A snapshot that cannot be loaded would only keep the master busy. */
    private void reconnectIfCut(SnapshotInput input) {
        if (input.wasCut()) {
            connect();
        }
    }

    private void startStream() {
        snapshot = null;
        wire.excuseSilence();
        MasterStream opened =
                new MasterStream(context, settings, history, persistence.get(), wire, replicas::dropAllWithHistory);
        stream = opened;
        enter(Link.CONNECTED);
        opened.acknowledge();
        opened.receive();
    }

    private void close(Link next) {
        MasterStream ended = stream;
        stream = null;
        snapshot = null;
        if (ended != null) {
            log.notice("Connection with master lost.");
            downSinceMillis = loop.clock().epochMillis();
            lastContactMillis = wire.lastInputMillis();
            ended.end();
            context.clients().close(ended.client());
        }
        if (connector != null) {
            connector.cancel();
            connector = null;
        }
        if (wire != null) {
            wire.close();
            wire = null;
        }
        enter(next);
    }

    private void enter(Link next) {
        link = next;
        onChange.run();
    }

    private long millisSince(long epochMillis) {
        return epochMillis == NO_TIME
                ? Replication.NEVER
                : Math.max(loop.clock().epochMillis() - epochMillis, 0);
    }
}
