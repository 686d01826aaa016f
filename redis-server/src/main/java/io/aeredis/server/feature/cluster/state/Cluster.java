package io.aeredis.server.feature.cluster.state;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.feature.cluster.wire.Packet;
import io.aeredis.server.feature.cluster.wire.Packet.Header;
import io.aeredis.server.feature.cluster.wire.PacketType;
import io.aeredis.server.info.RandomIds;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.random.RandomGenerator;

/**
 * The state machine's events. Its owner calls {@link #tick} ten times a second, and {@link #settle} after any events
 * and before their packets or replies leave.
 */
public final class Cluster {
    public static final long TICK_MILLIS = 100;

    private final Map<PacketType, Long> received = new EnumMap<>(PacketType.class);
    private final Context context;
    private final Topology topology;
    private final Health health;
    private final Handover handover;
    private final Messenger messenger;
    private final Failures failures;
    private final Roles roles;
    private final Election election;
    private final Voter voter;
    private final ReplicaMigration migration;
    private final Pinger pinger;
    private final Heartbeats heartbeats;
    private final Operator operator;
    private String announcedIp = "";

    /** Starts from a saved form, or as a new node if that is blank. A damaged one is an illegal argument. */
    public Cluster(Host host, Policy policy, RandomGenerator random, String saved) {
        topology = new Topology(random);
        context = new Context(topology, host, policy);
        health = new Health(context);
        handover = new Handover(context);
        messenger = new Messenger(context, health, handover);
        failures = new Failures(context, messenger);
        roles = new Roles(context, messenger, handover);
        election = new Election(context, messenger, handover, roles);
        voter = new Voter(context, messenger);
        migration = new ReplicaMigration(context, roles);
        pinger = new Pinger(context, messenger, handover);
        heartbeats = new Heartbeats(context, messenger, failures, roles);
        operator = new Operator(context, messenger, handover, roles, election);
        if (saved.isBlank()) {
            topology.myself = topology.add(RandomIds.next(random), host.now());
            topology.myself.flags.addAll(EnumSet.of(NodeFlag.MYSELF, NodeFlag.MASTER));
            topology.promised();
            context.notice("No cluster configuration found, I'm " + topology.myself.id);
        } else {
            new SavedFormReader(context).read(saved);
            context.notice("Node configuration loaded, I'm " + topology.myself.id);
        }
        applyPolicy();
        roles.trackMaster();
    }

    public Topology topology() {
        return topology;
    }

    public Operator operator() {
        return operator;
    }

    public boolean isUp() {
        return health.isUp();
    }

    /** Returns the text of nodes.conf. */
    public String savedForm() {
        return NodeLines.savedForm(topology);
    }

    public long offsetOf(Node node) {
        return node.is(NodeFlag.MYSELF) ? context.host().replicationOffset() : node.offset;
    }

    public int failureReportCount(Node node) {
        return failures.reportCount(node);
    }

    public Map<PacketType, Long> sentCounts() {
        return Collections.unmodifiableMap(messenger.sent);
    }

    public Map<PacketType, Long> receivedCounts() {
        return Collections.unmodifiableMap(received);
    }

    /** Brings what this node says of itself up to date with its settings. */
    public void applyPolicy() {
        Policy policy = context.policy();
        Node myself = topology.myself;
        Contact announced = policy.announced();
        boolean learnsIp = announced.ip().isEmpty() && announcedIp.isEmpty();
        Contact contact = learnsIp ? announced.withIp(myself.contact.ip()) : announced;
        announcedIp = announced.ip();
        if (!contact.equals(myself.contact)
                || !policy.hostname().equals(myself.hostname)
                || !policy.nodename().equals(myself.nodename)
                || policy.allowsFailover() == myself.is(NodeFlag.NO_FAILOVER)) {
            myself.contact = contact;
            myself.hostname = policy.hostname();
            myself.nodename = policy.nodename();
            myself.set(NodeFlag.NO_FAILOVER, !policy.allowsFailover());
            topology.changed();
        }
    }

    public void tick() {
        applyPolicy();
        pinger.tick();
        failures.tick();
        handover.tick();
        if (topology.myself.master != null) {
            roles.leaveDemotedMaster();
            roles.trackMaster();
            if (health.isUp()) {
                migration.tick();
            }
            election.advance();
        }
        topology.stirred |= health.judge();
    }

    /** Draws the conclusions from the last events, and saves what has changed. */
    public void settle() throws IOException {
        if (handover.isUnderWay() || topology.stirred) {
            election.advance();
        }
        if (topology.stirred) {
            topology.stirred = false;
            health.judge();
            context.host().layoutChanged();
        }
        if (topology.unsaved != Topology.Unsaved.NOTHING) {
            context.host().save(topology.unsaved == Topology.Unsaved.PROMISES);
            topology.unsaved = Topology.Unsaved.NOTHING;
        }
    }

    public Link accepted(Transport transport) {
        Link link = new Link(true, context.now());
        link.transport = transport;
        link.established = true;
        return link;
    }

    public void connected(Link link) {
        pinger.greet(link);
    }

    /** Passes a message that a client has published here on to all nodes, or to those of this shard. */
    public void publish(Slice channel, Slice message, boolean toShard) {
        Node leader = topology.myself.leader();
        messenger.broadcast(
                toShard ? PacketType.PUBLISH_TO_SHARD : PacketType.PUBLISH,
                new Packet.Publication(channel, message),
                node -> !toShard || node.leader().equals(leader));
    }

    public void received(Link link, Packet packet) {
        received.merge(packet.type(), 1L, Long::sum);
        if (!link.inbound) {
            heartbeats.identify(link, packet.header());
        }
        Node sender = topology.find(packet.header().sender());
        sender = sender != null && sender.isPeer() ? sender : null;
        if (link.closed) {
            return;
        }
        if (sender != null) {
            noteSender(link, sender, packet.header());
        }
        if (packet.body() instanceof Packet.Heartbeat) {
            heartbeats.received(link, sender, packet);
        } else if (sender != null) {
            obey(link, sender, packet);
        }
    }

    private void noteSender(Link link, Node sender, Header header) {
        if (link.node == null) {
            if (sender.inboundLink != null) {
                sender.inboundLink.close();
            }
            sender.inboundLink = link;
            link.node = sender;
        }
        sender.heardAt = context.now();
        sender.offset = header.offset();
        if (header.currentEpoch() > topology.currentEpoch) {
            topology.currentEpoch = header.currentEpoch();
            topology.changed();
        }
        // A replica names its master's epoch, which must not be taken for its own should it become a master.
        if (header.master().isEmpty() && header.configEpoch() > sender.configEpoch) {
            sender.configEpoch = header.configEpoch();
            topology.promised();
        }
        if (header.paused() && sender.equals(topology.myself.master)) {
            handover.masterHasPausedAt(header.offset());
        }
    }

    private void obey(Link link, Node sender, Packet packet) {
        if (packet.body() instanceof Packet.Failure failure) {
            failures.declared(sender, topology.find(failure.id()));
        } else if (packet.body() instanceof Packet.Publication publication) {
            boolean toShard = packet.type() == PacketType.PUBLISH_TO_SHARD;
            context.host().deliver(publication.channel(), publication.message(), toShard);
        } else if (packet.body() instanceof Packet.Claim claim) {
            update(topology.find(claim.id()), claim);
        } else if (packet.type() == PacketType.VOTE_REQUEST) {
            voter.consider(sender, packet.header());
        } else if (packet.type() == PacketType.VOTE) {
            election.voteReceived(sender, packet.header().currentEpoch());
        } else if (packet.type() == PacketType.MANUAL_FAILOVER && topology.myself.equals(sender.master)) {
            handover.yieldTo(sender);
            messenger.heartbeat(link, PacketType.PING);
        }
    }

    private void update(Node owner, Packet.Claim claim) {
        if (owner != null && owner.isPeer() && claim.configEpoch() > owner.configEpoch) {
            topology.makeMaster(owner);
            owner.configEpoch = claim.configEpoch();
            topology.promised();
            roles.claimed(owner, claim.configEpoch(), claim.slots());
        }
    }
}
