package io.aeredis.server.feature.cluster;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.feature.cluster.state.Cluster;
import io.aeredis.server.feature.cluster.state.Host;
import io.aeredis.server.feature.cluster.state.Link;
import io.aeredis.server.feature.cluster.state.Transport;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.LazyFree;
import io.aeredis.server.log.LogLevel;
import io.aeredis.server.spi.Channels;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.Pauses;
import io.aeredis.server.spi.Ports;
import io.aeredis.server.spi.Replication;
import io.aeredis.server.spi.Tls;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;

/** This server as a node: it runs the state machine on the loop, and carries out what that decides. */
final class Member implements Host {
    private static final int KEYS_PER_UNIT = 128;

    /** What has to wait for a slow script, or for loading, to end. */
    private final Deque<Runnable> postponed = new ArrayDeque<>();

    private final FeatureContext context;
    private final ClusterSettings settings;
    private final Keyspace keyspace;
    private final Dispatcher dispatcher;
    private final Bus bus;
    private final Supplier<Replication> replication;
    private final Supplier<Channels> channels;
    private final Supplier<Pauses> pauses;
    private final long clockOffsetMillis;
    private Optional<NodesFile> file = Optional.empty();
    private Cluster cluster;
    private Router router;
    private boolean ready;
    private boolean layoutChanged;

    Member(FeatureContext context, ClusterSettings settings) {
        this.context = context;
        this.settings = settings;
        keyspace = context.keyspace();
        dispatcher = context.dispatcher();
        bus = new Bus(context, settings, this::cluster);
        replication = context.services().later(Replication.class);
        channels = context.services().later(Channels.class);
        pauses = context.services().later(Pauses.class);
        clockOffsetMillis = context.loop().clock().epochMillis() - monotonicMillis();
        Lifecycle lifecycle = context.lifecycle();
        lifecycle.onStart(Lifecycle.Phase.CONFIGURE, () -> {
            if (replication.get().isReplica()) {
                throw new ConfigException("replicaof directive not allowed in cluster mode");
            }
            // Added this late, it runs once the ports for clients are known.
            lifecycle.onStart(Lifecycle.Phase.LISTEN, this::start);
        });
        lifecycle.onStart(Lifecycle.Phase.READY, () -> {
            cluster.operator().accountForKeys();
            ready = true;
        });
        lifecycle.onStop(this::stop);
        context.loop().beforeSleepAndWhileBusy(this::settle);
    }

    Cluster cluster() {
        return cluster;
    }

    Bus bus() {
        return bus;
    }

    @Override
    public long now() {
        return clockOffsetMillis + monotonicMillis();
    }

    @Override
    public void log(LogLevel level, String message) {
        context.log().write(level, message);
    }

    @Override
    public Transport dial(Contact contact, Link link) {
        return bus.dial(contact, link);
    }

    @Override
    public void save(boolean durably) throws IOException {
        if (file.isPresent()) {
            file.get().write(cluster.savedForm(), durably);
        }
    }

    @Override
    public void follow(Contact master) {
        int port = master.port(context.services().get(Tls.class).securesReplication());
        Replication.Address address = new Replication.Address(master.ip(), port);
        whenDataIsFree(() -> {
            if (!replication.get().master().equals(Optional.of(address))) {
                replication.get().follow(address);
            }
        });
    }

    @Override
    public void lead() {
        whenDataIsFree(replication.get()::becomeMaster);
    }

    @Override
    public long replicationOffset() {
        return keyspace.isLoading() ? 0 : replication.get().offset();
    }

    @Override
    public long dataAgeMillis() {
        Replication link = replication.get();
        return link.link() == Replication.Link.CONNECTED ? link.silenceMillis() : link.linkDownMillis();
    }

    @Override
    public void pauseWrites(long millis) {
        pauses.get().pause(Pauses.Purpose.FAILOVER, Pauses.Scope.WRITES, millis);
    }

    @Override
    public boolean areWritesPaused() {
        return keyspace.areWritesPaused();
    }

    @Override
    public void resumeWrites() {
        whenDataIsFree(() -> pauses.get().resume(Pauses.Purpose.FAILOVER));
    }

    @Override
    public long keyCount(int slot) {
        return keyspace.database(0).table().sizeOfSlot(slot);
    }

    @Override
    public void deleteKeys(int slot) {
        whenDataIsFree(() -> {
            Database database = keyspace.database(0);
            while (keyCount(slot) > 0) {
                List<Slice> keys = database.table().keysOfSlot(slot, KEYS_PER_UNIT);
                dispatcher.runUnit(() -> keys.forEach(key -> delete(database, key)));
            }
        });
    }

    @Override
    public void deleteAllKeys() {
        whenDataIsFree(() -> {
            keyspace.countChanges(keyspace.flush(keyspace.databases(), true));
            dispatcher.effects().begin(keyspace.database(0)).add("FLUSHALL");
        });
    }

    @Override
    public void deliver(Slice channel, Slice message, boolean toShard) {
        channels.get().deliver(channel, message, toShard);
    }

    @Override
    public void layoutChanged() {
        layoutChanged = true;
    }

    private void start() {
        replication.get().reserveForCluster();
        listen();
        Path path = context.folder()
                .resolve(settings.file.get())
                .orElseThrow(() -> new ConfigException("cluster-config-file must name a file"));
        try {
            if (context.folder().isReadAtStart() || settings.file.wasGiven()) {
                file = Optional.of(new NodesFile(path));
            }
            cluster = new Cluster(
                    this,
                    settings,
                    new Random(new SecureRandom().nextLong()),
                    file.isPresent() ? file.get().read() : "");
            cluster.settle();
        } catch (IOException e) {
            throw new ConfigException("Can't use the cluster config file " + path + ": " + e, e);
        } catch (IllegalArgumentException e) {
            throw new ConfigException(
                    "Unrecoverable error: corrupted cluster config file " + path + ": " + e.getMessage(), e);
        }
        router = new Router(context, cluster, settings);
        channels.get().relayThrough(cluster::publish);
        context.loop().every(() -> Cluster.TICK_MILLIS, () -> {
            if (takesPart()) {
                cluster.tick();
            }
        });
    }

    private void listen() {
        Ports ports = context.services().get(Ports.class);
        int port = settings.busPort.get().intValue();
        if (port == 0 && !ports.isChosenBySystem()) {
            int clientPort =
                    settings.securesBus() ? context.services().get(Tls.class).port() : ports.port();
            port = clientPort + Contact.BUS_PORT_OFFSET;
        }
        if (port > Contact.MAX_PORT) {
            throw new ConfigException("Redis port number too high. Cluster communication port is 10,000 port numbers "
                    + "higher than your Redis port. Your Redis port number must be 55535 or less.");
        }
        ports.openBus(port, connection -> {
            if (takesPart()) {
                bus.accept(connection);
            } else {
                connection.close();
            }
        });
    }

    /** A master that is still loading stays silent, so that a replica may take over meanwhile. */
    private boolean takesPart() {
        return ready || cluster.topology().myself().is(NodeFlag.REPLICA);
    }

    private void settle() {
        if (router == null) {
            return;
        }
        try {
            cluster.settle();
        } catch (IOException e) {
            // A node that may forget its vote or its epoch must not go on, nor answer OK.
            context.log().warning("Fatal: can't update cluster config file: " + e);
            bus.close();
            List.copyOf(context.clients().all()).forEach(context.clients()::close);
            context.lifecycle().abandon();
            return;
        }
        bus.flush();
        if (!dispatcher.isInsideCommand() && !keyspace.isLoading()) {
            catchUp();
        }
    }

    private void catchUp() {
        if (layoutChanged || !postponed.isEmpty()) {
            while (!postponed.isEmpty()) {
                postponed.removeFirst().run();
            }
            layoutChanged = false;
            router.dismissStrays();
            context.loop().stayAwake();
        }
    }

    private void whenDataIsFree(Runnable work) {
        if (!postponed.isEmpty() || keyspace.isLoading() || (bus.isDelivering() && dispatcher.isInsideCommand())) {
            postponed.addLast(work);
        } else {
            work.run();
        }
    }

    private void delete(Database database, Slice key) {
        Entry entry = database.write(key);
        if (entry != null) {
            dispatcher
                    .effects()
                    .begin(database)
                    .add(keyspace.removalCommand(LazyFree.SERVER_DEL))
                    .add(key);
            keyspace.countChanges(1);
            database.delete(entry, KeyEvent.DEL, true);
        }
        keyspace.closeKeys();
    }

    private long monotonicMillis() {
        return context.loop().clock().monotonicNanos() / 1_000_000;
    }

    private void stop() {
        bus.close();
        try {
            if (file.isPresent()) {
                file.get().close();
            }
        } catch (IOException e) {
            context.log().warning("Can't release the cluster config file: " + e);
        }
    }
}
