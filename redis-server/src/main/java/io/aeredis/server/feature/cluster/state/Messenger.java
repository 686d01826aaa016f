package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.Packet.Header;
import io.aeredis.server.feature.cluster.wire.Packet.Heartbeat;
import io.aeredis.server.feature.cluster.wire.Packet.Rumor;
import io.aeredis.server.feature.cluster.wire.PacketType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Makes packets and sends them. */
final class Messenger {
    private static final int MIN_RUMORS = 3;

    /** With rumors of a tenth of the nodes in each heartbeat, news of each reaches everyone within the timeout. */
    private static final int NODES_PER_RUMOR = 10;

    final Map<PacketType, Long> sent = new EnumMap<>(PacketType.class);
    private final Context context;
    private final Topology topology;
    private final Health health;
    private final Handover handover;

    Messenger(Context context, Health health, Handover handover) {
        this.context = context;
        this.topology = context.topology();
        this.health = health;
        this.handover = handover;
    }

    /** Sends on the link that this node has opened to another, if there is one. */
    void send(Node node, PacketType type, Packet.Body body) {
        if (node.link != null) {
            transmit(node.link, new Packet(type, header(type), body));
        }
    }

    void broadcast(PacketType type, Packet.Body body, Predicate<Node> audience) {
        Packet packet = new Packet(type, header(type), body);
        forEachLink(audience, link -> transmit(link, packet));
    }

    /** Tells others this node's view at once, with a heartbeat that needs no answer. */
    void announce(Predicate<Node> audience) {
        forEachLink(audience, link -> heartbeat(link, PacketType.PONG));
    }

    void heartbeat(Link link, PacketType type) {
        if (!link.inbound && type != PacketType.PONG && link.node.pingSentAt == 0) {
            link.node.pingSentAt = context.now();
        }
        Node myself = topology.myself;
        Heartbeat body = link.node == null || link.node.knowsExtensions
                ? new Heartbeat(rumors(), true, myself.hostname, myself.nodename, myself.shardId(), forgotten())
                : new Heartbeat(rumors(), true, myself.hostname, "", "", Map.of());
        transmit(link, new Packet(type, header(type), body));
    }

    private void forEachLink(Predicate<Node> audience, Consumer<Link> action) {
        for (Node node : topology.nodes()) {
            if (node.link != null && node.isPeer() && audience.test(node)) {
                action.accept(node.link);
            }
        }
    }

    private void transmit(Link link, Packet packet) {
        link.transport.send(packet);
        sent.merge(packet.type(), 1L, Long::sum);
    }

    private Header header(PacketType type) {
        Node myself = topology.myself;
        return new Header(
                myself.id,
                myself.master == null ? "" : myself.master.id,
                context.policy().announced(),
                EnumSet.copyOf(myself.flags),
                topology.currentEpoch,
                myself.leader().configEpoch,
                context.host().replicationOffset(),
                myself.leader().slots(),
                health.isUp(),
                handover.holdsWrites(),
                type == PacketType.VOTE_REQUEST && handover.isUnderWay());
    }

    /** Picks some nodes at random, and adds all that are suspected, so that a majority forms soon. */
    private List<Rumor> rumors() {
        List<Node> candidates = new ArrayList<>();
        List<Node> chosen = new ArrayList<>();
        for (Node node : topology.nodes()) {
            if (node.isPeer() && node.hasAddress()) {
                if (node.is(NodeFlag.SUSPECTED)) {
                    chosen.add(node);
                } else if (node.link != null || node.slotCount > 0) {
                    candidates.add(node);
                }
            }
        }
        int wanted = Math.min(
                candidates.size(), Math.max(MIN_RUMORS, topology.nodes().size() / NODES_PER_RUMOR));
        for (int i = 0; i < wanted; i++) {
            Collections.swap(candidates, i, topology.random.nextInt(i, candidates.size()));
            chosen.add(candidates.get(i));
        }
        return chosen.stream().map(Messenger::rumorOf).toList();
    }

    private static Rumor rumorOf(Node node) {
        Set<NodeFlag> flags = EnumSet.copyOf(node.flags);
        return new Rumor(node.id, node.contact, flags, node.pingSentAt / 1000, node.pongReceivedAt / 1000);
    }

    private Map<String, Long> forgotten() {
        long now = context.now();
        topology.forgotten.values().removeIf(until -> until <= now);
        Map<String, Long> seconds = new LinkedHashMap<>();
        topology.forgotten.forEach((id, until) -> seconds.put(id, (until - now) / 1000));
        return seconds;
    }
}
