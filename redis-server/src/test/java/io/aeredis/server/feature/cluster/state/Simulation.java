package io.aeredis.server.feature.cluster.state;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.HashSlots;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** Many nodes on a network that delays, loses and partitions, in a time of its own. One seed gives one history. */
final class Simulation {
    private record Event(long time, long order, Runnable action) {}

    final Random random;
    final List<SimulatedNode> nodes = new ArrayList<>();
    final long timeoutMillis;

    /** The node that has won each election. */
    final Map<Long, String> winners = new HashMap<>();

    long now = 1_700_000_000_000L;
    double loss;
    int maxDelayMillis = 2;
    long packetCount;
    long byteCount;

    private final Queue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::order));
    private long eventCount;

    /** Makes the first nodes masters of equal shares, and has all meet the first. */
    Simulation(long seed, int nodeCount, int masterCount, long timeoutMillis) {
        this.random = new Random(seed);
        this.timeoutMillis = timeoutMillis;
        for (int i = 0; i < nodeCount; i++) {
            SimulatedNode node = new SimulatedNode(this, i);
            nodes.add(node);
            node.start();
            BitSet share = new BitSet();
            if (i < masterCount) {
                share.set(i * HashSlots.COUNT / masterCount, (i + 1) * HashSlots.COUNT / masterCount);
            }
            // As redis-cli does. For the even seeds, the nodes have to sort their epochs out themselves.
            long epoch = seed % 2 * (i + 1);
            node.order(operator -> operator.setConfigEpoch(epoch));
            node.order(operator -> operator.setServed(share, true));
            node.order(operator -> operator.meet(nodes.get(0).announced().withIp(SimulatedNode.IP)));
        }
    }

    /** Returns a settled cluster in which the nodes after the masters are their replicas in turn. */
    static Simulation formed(long seed, int nodeCount, int masterCount, long timeoutMillis) {
        Simulation simulation = new Simulation(seed, nodeCount, masterCount, timeoutMillis);
        simulation.awaitAgreement();
        simulation.attachReplicas(masterCount);
        return simulation;
    }

    void attachReplicas(int masterCount) {
        for (int i = masterCount; i < nodes.size(); i++) {
            String master = nodes.get(i % masterCount).id();
            nodes.get(i).order(operator -> operator.replicate(master));
        }
        awaitAgreement();
    }

    void at(long time, Runnable action) {
        events.add(new Event(time, eventCount++, action));
    }

    long delay() {
        return 1L + random.nextInt(maxDelayMillis);
    }

    void run(long millis) {
        long end = now + millis;
        while (!events.isEmpty() && events.element().time() <= end) {
            Event event = events.remove();
            now = event.time();
            event.action().run();
        }
        now = end;
    }

    /** Returns how long it took. */
    long await(String what, BooleanSupplier condition) {
        long start = now;
        while (!condition.getAsBoolean()) {
            assertTrue(now - start < 30 * timeoutMillis, () -> "Never true: " + what + "\n" + views());
            run(Cluster.TICK_MILLIS);
        }
        return now - start;
    }

    /** Waits until all running nodes are up and have one view, with a different epoch for each master. */
    long awaitAgreement() {
        return await("all agree", () -> {
            List<Cluster> running = running().stream().map(node -> node.cluster).toList();
            Topology first = running.get(0).topology();
            List<Node> masters = first.nodes().stream().filter(Node::isVoter).toList();
            return running.stream()
                            .allMatch(
                                    one -> one.isUp() && one.topology().nodes().size() == nodes.size())
                    && masters.stream().map(Node::configEpoch).distinct().count() == masters.size()
                    && first.nodes().stream().allMatch(node -> node.leader().is(NodeFlag.MASTER))
                    && running.stream()
                            .allMatch(one -> first.nodes().stream()
                                    .allMatch(node ->
                                            areAlike(node, one.topology().find(node.id))));
        });
    }

    List<SimulatedNode> running() {
        return nodes.stream().filter(node -> node.cluster != null).toList();
    }

    private static boolean areAlike(Node one, Node other) {
        return other != null
                && one.slots.equals(other.slots)
                && one.leader().id.equals(other.leader().id)
                && one.is(NodeFlag.MASTER) == other.is(NodeFlag.MASTER)
                && one.seemsDown() == other.seemsDown()
                && (!one.isVoter() || one.configEpoch == other.configEpoch);
    }

    private String views() {
        return running().stream().limit(9).map(node -> node.cluster.savedForm()).collect(Collectors.joining("\n"));
    }
}
