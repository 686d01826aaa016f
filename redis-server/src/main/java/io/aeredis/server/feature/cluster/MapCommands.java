package io.aeredis.server.feature.cluster;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.feature.cluster.state.Cluster;
import io.aeredis.server.feature.cluster.state.Node;
import io.aeredis.server.feature.cluster.state.SlotRange;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** CLUSTER SLOTS and CLUSTER SHARDS, from which clients learn where each slot is. */
final class MapCommands {
    private record Served(SlotRange range, Node master) {}

    private final Cluster cluster;
    private final ClusterSettings settings;
    private final Reply reply;
    private final boolean tls;

    private MapCommands(Call call, Cluster cluster, ClusterSettings settings) {
        this.cluster = cluster;
        this.settings = settings;
        this.reply = call.reply();
        this.tls = settings.usesTls(call.client());
    }

    static void declare(Subcommands commands, ClusterSettings settings) {
        commands.query("slots", 2, "")
                .dataless()
                .tips(Subcommands.UNPREDICTABLE)
                .summary("Returns each range of slots with its master and replicas.")
                .runs(commands.answering((call, member) -> new MapCommands(call, member.cluster(), settings).slots()));
        commands.query("shards", 2, "")
                .dataless()
                .tips(Subcommands.UNPREDICTABLE)
                .summary("Returns each shard with its slots and nodes.")
                .runs(commands.answering((call, member) -> new MapCommands(call, member.cluster(), settings).shards()));
    }

    private void slots() {
        List<Served> all = cluster.topology().nodes().stream()
                .flatMap(node -> SlotRange.of(node.slots()).stream().map(range -> new Served(range, node)))
                .sorted(Comparator.comparingInt(served -> served.range().first()))
                .toList();
        reply.array(all.size());
        for (Served served : all) {
            List<Node> replicas = served.master().replicas().stream()
                    .filter(replica -> healthOf(replica).equals("online"))
                    .toList();
            reply.array(3L + replicas.size());
            putEnds(served.range());
            putAddress(served.master());
            replicas.forEach(this::putAddress);
        }
    }

    private void putEnds(SlotRange range) {
        reply.integer(range.first());
        reply.integer(range.last());
    }

    /** The map at its end has whichever of the node's names the first item is not. */
    private void putAddress(Node node) {
        ClusterSettings.EndpointType type = settings.endpointType();
        reply.array(4);
        reply.bulk(type == ClusterSettings.EndpointType.UNKNOWN_ENDPOINT ? null : Slice.of(settings.endpointOf(node)));
        reply.integer(node.contact().port(tls));
        reply.bulk(node.id());
        boolean addsIp = type != ClusterSettings.EndpointType.IP;
        boolean addsHostname = type != ClusterSettings.EndpointType.HOSTNAME
                && !node.hostname().isEmpty();
        reply.map(count(addsIp, addsHostname));
        if (addsIp) {
            reply.field("ip").bulk(node.contact().ip());
        }
        if (addsHostname) {
            reply.field("hostname").bulk(node.hostname());
        }
    }

    private void shards() {
        Map<String, List<Node>> shards = cluster.topology().nodes().stream()
                .filter(node -> !node.is(NodeFlag.HANDSHAKE))
                .collect(Collectors.groupingBy(Node::shardId, TreeMap::new, Collectors.toList()));
        reply.array(shards.size());
        for (List<Node> nodes : shards.values()) {
            BitSet slots = new BitSet();
            nodes.forEach(node -> slots.or(node.slots()));
            List<SlotRange> ranges = SlotRange.of(slots);
            reply.map(2);
            reply.field("slots").array(2L * ranges.size());
            ranges.forEach(this::putEnds);
            reply.field("nodes").array(nodes.size());
            nodes.stream()
                    .sorted(Comparator.comparing((Node node) -> node.is(NodeFlag.REPLICA)))
                    .forEach(this::putDetails);
        }
    }

    private void putDetails(Node node) {
        Contact contact = node.contact();
        reply.map(6
                + count(
                        contact.tcpPort() != 0,
                        contact.tlsPort() != 0,
                        !node.hostname().isEmpty()));
        reply.field("id").bulk(node.id());
        if (contact.tcpPort() != 0) {
            reply.field("port").integer(contact.tcpPort());
        }
        if (contact.tlsPort() != 0) {
            reply.field("tls-port").integer(contact.tlsPort());
        }
        reply.field("ip").bulk(contact.ip());
        reply.field("endpoint").bulk(settings.endpointOf(node));
        if (!node.hostname().isEmpty()) {
            reply.field("hostname").bulk(node.hostname());
        }
        reply.field("role").bulk(node.is(NodeFlag.REPLICA) ? "replica" : "master");
        reply.field("replication-offset").integer(cluster.offsetOf(node));
        reply.field("health").bulk(healthOf(node));
    }

    private String healthOf(Node node) {
        if (node.is(NodeFlag.FAILED)) {
            return "fail";
        }
        return node.is(NodeFlag.REPLICA) && cluster.offsetOf(node) == 0 ? "loading" : "online";
    }

    private static long count(Boolean... present) {
        return Arrays.stream(present).filter(Boolean::booleanValue).count();
    }
}
