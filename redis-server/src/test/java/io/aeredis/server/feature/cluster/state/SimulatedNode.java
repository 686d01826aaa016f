package io.aeredis.server.feature.cluster.state;

import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.HashSlots;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.PacketDecoder;
import io.aeredis.server.feature.cluster.wire.PacketEncoder;
import io.aeredis.server.feature.cluster.wire.PacketType;
import io.aeredis.server.log.LogLevel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server for a {@link Simulation}. Its packets go through the real codec, and it checks each vote and victory. */
final class SimulatedNode implements Host, Policy {
    static final String IP = "127.0.0.1";

    private static final int FIRST_PORT = 7000;
    private static final Pattern VICTORY = Pattern.compile("configEpoch set to (\\d+) after successful failover");

    /** Null while it is down. */
    Cluster cluster;

    /** Nodes reach each other if they are on the same side. */
    int side;

    long offset = 1;
    long dataAge;
    boolean paused;
    boolean hasDisk = true;
    final List<String> messages = new ArrayList<>();
    final BitSet emptiedSlots = new BitSet();

    private final Simulation simulation;
    private final int index;
    private final Set<Pipe> pipes = new LinkedHashSet<>();
    private final List<Runnable> unsent = new ArrayList<>();
    private final Set<Long> votedEpochs = new HashSet<>();

    /** What is left of nodes.conf after a loss of power. */
    private String disk = "";

    SimulatedNode(Simulation simulation, int index) {
        this.simulation = simulation;
        this.index = index;
    }

    Node self() {
        return cluster.topology().myself();
    }

    String id() {
        return self().id;
    }

    void start() {
        cluster = new Cluster(this, this, new Random(simulation.random.nextLong()), disk);
        settle();
        tickLater(cluster, simulation.random.nextInt((int) Cluster.TICK_MILLIS));
    }

    void crash() {
        List.copyOf(pipes).forEach(Pipe::close);
        cluster = null;
        paused = false;
    }

    void order(Consumer<Operator> order) {
        order.accept(cluster.operator());
        settle();
    }

    private void tickLater(Cluster life, long delay) {
        simulation.at(now() + delay, () -> {
            if (life.equals(cluster)) {
                cluster.tick();
                settle();
                tickLater(life, Cluster.TICK_MILLIS);
            }
        });
    }

    void settle() {
        try {
            cluster.settle();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        unsent.forEach(Runnable::run);
        unsent.clear();
    }

    /** One end of a connection. */
    private final class Pipe implements Transport {
        Link link;
        Pipe far;
        long lastArrival;

        Pipe() {
            pipes.add(this);
        }

        SimulatedNode owner() {
            return SimulatedNode.this;
        }

        @Override
        public void send(Packet packet) {
            byte[] bytes = PacketEncoder.encode(packet, false);
            unsent.add(() -> {
                if (packet.type() == PacketType.VOTE) {
                    long epoch = packet.header().currentEpoch();
                    assertTrue(votedEpochs.add(epoch), "a second vote in one epoch");
                    assertTrue(
                            !hasDisk || disk.endsWith("lastVoteEpoch " + epoch + "\n"), "a vote that is not on disk");
                }
                if (far != null) {
                    simulation.packetCount++;
                    simulation.byteCount += bytes.length;
                    carry(() -> far.receive(bytes));
                }
            });
        }

        void carry(Runnable arrival) {
            lastArrival = Math.max(lastArrival, now() + simulation.delay());
            if (side == far.owner().side && simulation.random.nextDouble() >= simulation.loss) {
                simulation.at(lastArrival, arrival);
            }
        }

        void receive(byte[] bytes) {
            if (!pipes.contains(this)) {
                carry(far::reset);
                return;
            }
            try {
                cluster.received(
                        link,
                        PacketDecoder.decode(ByteBuffer.wrap(bytes), false).orElseThrow());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            settle();
        }

        void reset() {
            if (pipes.contains(this)) {
                link.close();
            }
        }

        @Override
        public void close() {
            if (pipes.remove(this) && far != null) {
                carry(far::reset);
            }
        }

        @Override
        public String localIp() {
            return IP;
        }

        @Override
        public String remoteIp() {
            return IP;
        }

        @Override
        public long queuedBytes() {
            return 0;
        }
    }

    @Override
    public Transport dial(Contact contact, Link link) {
        Pipe near = new Pipe();
        near.link = link;
        SimulatedNode target = simulation.nodes.get(contact.tcpPort() - FIRST_PORT);
        simulation.at(now() + 2 * simulation.delay(), () -> {
            if (target.cluster == null || target.side != side) {
                near.reset();
            } else if (pipes.contains(near)) {
                near.far = target.new Pipe();
                near.far.far = near;
                near.far.link = target.cluster.accepted(near.far);
                cluster.connected(link);
                settle();
            }
        });
        return near;
    }

    @Override
    public long now() {
        return simulation.now;
    }

    @Override
    public void log(LogLevel level, String message) {
        Matcher victory = VICTORY.matcher(message);
        if (victory.matches()) {
            assertNull(simulation.winners.put(Long.valueOf(victory.group(1)), id()), "two winners of one epoch");
        }
    }

    @Override
    public void save(boolean durably) {
        if (durably && hasDisk) {
            disk = cluster.savedForm();
        }
    }

    @Override
    public void follow(Contact master) {
        messages.add("follow " + (master.tcpPort() - FIRST_PORT));
    }

    @Override
    public void lead() {
        messages.add("lead");
    }

    @Override
    public long replicationOffset() {
        return offset;
    }

    @Override
    public long dataAgeMillis() {
        return dataAge;
    }

    @Override
    public void pauseWrites(long millis) {
        paused = true;
    }

    @Override
    public boolean areWritesPaused() {
        return paused;
    }

    @Override
    public void resumeWrites() {
        paused = false;
    }

    @Override
    public long keyCount(int slot) {
        return 0;
    }

    @Override
    public void deleteKeys(int slot) {
        emptiedSlots.set(slot);
    }

    @Override
    public void deleteAllKeys() {
        emptiedSlots.set(0, HashSlots.COUNT);
    }

    @Override
    public void deliver(Slice channel, Slice message, boolean toShard) {
        messages.add(channel + " " + message);
    }

    @Override
    public void layoutChanged() {
        // There are no clients to send away.
    }

    @Override
    public long nodeTimeoutMillis() {
        return simulation.timeoutMillis;
    }

    @Override
    public long pingIntervalMillis() {
        return simulation.timeoutMillis / 2;
    }

    @Override
    public long maxDataAgeMillis() {
        return 10 * simulation.timeoutMillis;
    }

    @Override
    public boolean allowsFailover() {
        return true;
    }

    @Override
    public boolean allowsReplicaMigration() {
        return true;
    }

    @Override
    public long migrationBarrier() {
        return 1;
    }

    @Override
    public boolean requiresFullCoverage() {
        return true;
    }

    @Override
    public Contact announced() {
        return new Contact("", FIRST_PORT + index, 0, FIRST_PORT + index + Contact.BUS_PORT_OFFSET);
    }

    @Override
    public String hostname() {
        return "";
    }

    @Override
    public String nodename() {
        return "";
    }

    @Override
    public boolean securesBus() {
        return false;
    }
}
