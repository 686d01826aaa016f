package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.feature.cluster.wire.PacketType;
import java.util.Comparator;
import java.util.stream.Stream;

/** Keeps a link to every node, and pings those that nobody has heard from lately. */
final class Pinger {
    private static final long MIN_HANDSHAKE_MILLIS = 1000;
    private static final int TICKS_PER_RANDOM_PING = 10;
    private static final int SAMPLE_SIZE = 5;

    private final Context context;
    private final Topology topology;
    private final Messenger messenger;
    private final Handover handover;
    private long ticks;

    Pinger(Context context, Messenger messenger, Handover handover) {
        this.context = context;
        this.topology = context.topology();
        this.messenger = messenger;
        this.handover = handover;
    }

    void tick() {
        long now = context.now();
        for (Node node : topology.nodes()) {
            if (node.is(NodeFlag.HANDSHAKE)
                    && now - node.createdAt > Math.max(context.timeout(), MIN_HANDSHAKE_MILLIS)) {
                topology.remove(node);
            } else if (node.link != null) {
                tend(node, now);
            } else if (node.hasAddress() && !node.is(NodeFlag.MYSELF)) {
                dial(node, now);
            }
        }
        if (++ticks % TICKS_PER_RANDOM_PING == 0) {
            Stream.generate(topology::randomNode)
                    .limit(SAMPLE_SIZE)
                    .filter(node -> node.isPeer() && node.link != null && node.pingSentAt == 0)
                    .min(Comparator.comparingLong(node -> node.pongReceivedAt))
                    .ifPresent(node -> messenger.heartbeat(node.link, PacketType.PING));
        }
    }

    void greet(Link link) {
        link.established = true;
        messenger.heartbeat(link, link.node.is(NodeFlag.MEET) ? PacketType.MEET : PacketType.PING);
    }

    private void dial(Node node, long now) {
        Link link = new Link(false, now);
        link.node = node;
        node.link = link;
        // The wait for an answer starts here, or a node that refuses connections would never be suspected.
        node.pingSentAt = node.pingSentAt == 0 ? now : node.pingSentAt;
        link.transport = context.host().dial(node.contact, link);
    }

    private void tend(Node node, long now) {
        boolean waiting = node.pingSentAt != 0;
        boolean overdue = waiting && now - Math.max(node.pingSentAt, node.heardAt) > context.timeout() / 2;
        if (overdue && now - node.link.createdMillis > context.timeout()) {
            // The fault may be the connection's, and there is time to try another.
            node.link.close();
        } else if (handover.isFor(node)
                || (!waiting && now - node.pongReceivedAt > context.policy().pingIntervalMillis())) {
            messenger.heartbeat(node.link, PacketType.PING);
        }
    }
}
