package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.Packet.Header;
import io.aeredis.server.feature.cluster.wire.Packet.Heartbeat;
import io.aeredis.server.feature.cluster.wire.Packet.Rumor;
import io.aeredis.server.feature.cluster.wire.PacketType;
import java.util.Set;

/** Learns from PING, PONG and MEET: of their sender, its slots, and the nodes that it gossips about. */
final class Heartbeats {
    /** How far ahead another node's clock may be for its times to be believed. */
    private static final long CLOCK_SLACK_MILLIS = 500;

    private static final long MAX_FORGET_SECONDS = 3600;
    private static final Set<NodeFlag> PRIVATE_FLAGS = Set.of(NodeFlag.MYSELF, NodeFlag.HANDSHAKE, NodeFlag.MEET);

    private final Context context;
    private final Topology topology;
    private final Messenger messenger;
    private final Failures failures;
    private final Roles roles;

    Heartbeats(Context context, Messenger messenger, Failures failures, Roles roles) {
        this.context = context;
        this.topology = context.topology();
        this.messenger = messenger;
        this.failures = failures;
        this.roles = roles;
    }

    /** Checks who answers on a link that this node has opened. The link is closed if it is the wrong node. */
    void identify(Link link, Header header) {
        Node expected = link.node;
        Node known = topology.find(header.sender());
        if (!expected.is(NodeFlag.HANDSHAKE)) {
            if (!expected.equals(known)) {
                context.verbose("Node " + header.sender() + " answers at the address of " + expected);
                expected.flags.add(NodeFlag.NO_ADDRESS);
                expected.contact = Contact.UNKNOWN;
                link.close();
                topology.changed();
            }
        } else if (known == null) {
            topology.rename(expected, header.sender());
            expected.flags.removeAll(PRIVATE_FLAGS);
        } else {
            if (known.isPeer()) {
                relocate(known, contactOf(link, header));
            }
            topology.remove(expected);
        }
    }

    /** The sender is null if it is not known. A stranger gets an answer, but is believed only if it says MEET. */
    void received(Link link, Node sender, Packet packet) {
        Header header = packet.header();
        Heartbeat heartbeat = (Heartbeat) packet.body();
        if (packet.type() == PacketType.MEET || topology.myself.contact.ip().isEmpty()) {
            learnOwnAddress(link, packet.type());
        }
        if (sender != null) {
            if (link.inbound && packet.type() == PacketType.PING) {
                relocate(sender, contactOf(link, header));
            } else if (!link.inbound && packet.type() == PacketType.PONG) {
                failures.answered(sender);
            }
            learnRole(sender, header);
            learnSlots(sender, header);
            heartbeat.rumors().forEach(rumor -> hear(sender, rumor));
            learnNames(sender, heartbeat);
            heartbeat.forgotten().forEach((id, seconds) -> forget(sender, id, seconds));
        } else if (packet.type() == PacketType.MEET) {
            topology.startHandshake(contactOf(link, header), context.now());
        }
        if (packet.type() != PacketType.PONG && !link.closed) {
            messenger.heartbeat(link, PacketType.PONG);
        }
    }

    private void learnOwnAddress(Link link, PacketType type) {
        Node myself = topology.myself;
        String ip = link.transport.localIp();
        if (type != PacketType.PONG && context.policy().announced().ip().isEmpty() && !ip.equals(myself.contact.ip())) {
            myself.contact = myself.contact.withIp(ip);
            context.notice("IP address for this node updated to " + ip);
            topology.changed();
        }
    }

    private static Contact contactOf(Link link, Header header) {
        Contact stated = header.contact();
        return stated.ip().isEmpty() ? stated.withIp(link.transport.remoteIp()) : stated;
    }

    private void relocate(Node node, Contact contact) {
        if (!contact.equals(node.contact)) {
            node.contact = contact;
            node.flags.remove(NodeFlag.NO_ADDRESS);
            node.closeLink();
            topology.changed();
            context.notice("Address updated for node " + node + ", now " + contact.ip() + ":"
                    + contact.port(context.policy().securesBus()));
            roles.trackMaster();
        }
    }

    private void learnRole(Node sender, Header header) {
        sender.set(NodeFlag.NO_FAILOVER, header.flags().contains(NodeFlag.NO_FAILOVER));
        if (header.master().isEmpty()) {
            topology.makeMaster(sender);
        } else {
            topology.makeReplica(sender, topology.find(header.master()));
        }
    }

    private void learnSlots(Node sender, Header header) {
        if (sender.is(NodeFlag.MASTER)) {
            roles.claimed(sender, header.configEpoch(), header.slots());
            roles.resolveCollision(sender, header.configEpoch());
        }
        if (!header.slots().equals(sender.leader().slots)) {
            // The rightful owner may be out of the sender's reach, so whoever knows better says so.
            Node owner = topology.laterClaimant(header.slots(), header.configEpoch());
            if (owner != null && !owner.equals(sender)) {
                context.verbose("Node " + sender.id + " has old slots configuration, sending an UPDATE message about "
                        + owner.id);
                Packet.Claim claim = new Packet.Claim(owner.id, owner.configEpoch, topology.claimedBy(owner));
                messenger.send(sender, PacketType.UPDATE, claim);
            }
        }
    }

    private void hear(Node sender, Rumor rumor) {
        Node node = topology.find(rumor.id());
        boolean located = !rumor.flags().contains(NodeFlag.NO_ADDRESS)
                && !rumor.contact().ip().isEmpty();
        if (node == null) {
            if (located && !topology.isForgotten(rumor.id(), context.now())) {
                adopt(rumor);
            }
            return;
        }
        if (!node.isPeer()) {
            return;
        }
        if (sender.is(NodeFlag.MASTER)) {
            failures.reported(sender, node, rumor.saysDown());
        }
        if (!rumor.saysDown()) {
            borrowPong(node, rumor.pongReceived() * 1000);
            if (located && node.seemsDown()) {
                relocate(node, rumor.contact());
            }
        }
    }

    /** Another node's ping saves one of this node's, as long as nobody has any doubt. */
    private void borrowPong(Node node, long time) {
        if (node.pingSentAt == 0 && time <= context.now() + CLOCK_SLACK_MILLIS && failures.reportCount(node) == 0) {
            node.pongReceivedAt = Math.max(node.pongReceivedAt, time);
        }
    }

    private void adopt(Rumor rumor) {
        Node node = topology.add(rumor.id(), context.now());
        node.contact = rumor.contact();
        node.flags.addAll(rumor.flags());
        node.flags.removeAll(PRIVATE_FLAGS);
        node.set(NodeFlag.REPLICA, node.is(NodeFlag.REPLICA) && !node.is(NodeFlag.MASTER));
    }

    private void learnNames(Node sender, Heartbeat heartbeat) {
        sender.knowsExtensions = heartbeat.extended();
        String shardId = heartbeat.shardId().isEmpty() ? sender.shardId : heartbeat.shardId();
        if (!heartbeat.hostname().equals(sender.hostname)
                || !heartbeat.nodename().equals(sender.nodename)
                || !shardId.equals(sender.shardId)) {
            sender.hostname = heartbeat.hostname();
            sender.nodename = heartbeat.nodename();
            sender.shardId = shardId;
            topology.changed();
        }
    }

    private void forget(Node sender, String id, long seconds) {
        Node node = topology.find(id);
        if (node != null && node.isPeer() && !node.equals(sender) && !node.equals(topology.myself.master)) {
            topology.forgotten.put(id, context.now() + 1000 * Math.max(0, Math.min(seconds, MAX_FORGET_SECONDS)));
            topology.remove(node);
        }
    }
}
