package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.feature.cluster.wire.NodeFlag;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * Describes nodes as CLUSTER NODES and nodes.conf do, one to a line.
 *
 * <pre>
 * id ip:port@bus[,hostname[,field=value...]] flags master ping-sent pong-received config-epoch link slots...
 * </pre>
 *
 * Only the file has the fields. A slot on its way is {@code [slot->-target]} or {@code [slot-<-source]}.
 */
public final class NodeLines {
    static final List<Map.Entry<NodeFlag, String>> FLAG_WORDS = List.of(
            Map.entry(NodeFlag.MYSELF, "myself"),
            Map.entry(NodeFlag.MASTER, "master"),
            Map.entry(NodeFlag.REPLICA, "slave"),
            Map.entry(NodeFlag.SUSPECTED, "fail?"),
            Map.entry(NodeFlag.FAILED, "fail"),
            Map.entry(NodeFlag.HANDSHAKE, "handshake"),
            Map.entry(NodeFlag.NO_ADDRESS, "noaddr"),
            Map.entry(NodeFlag.NO_FAILOVER, "nofailover"));

    private NodeLines() {}

    /** Returns the line for a client, without its end. It names the TLS port or the plain one. */
    public static String describe(Topology topology, Node node, boolean tls) {
        return line(topology, node, address(node, tls) + (node.hostname.isEmpty() ? "" : "," + node.hostname));
    }

    static String savedForm(Topology topology) {
        StringBuilder text = new StringBuilder();
        for (Node node : topology.nodes()) {
            if (!node.is(NodeFlag.HANDSHAKE)) {
                String address = address(node, false) + "," + node.hostname + ",tls-port=" + node.contact.tlsPort()
                        + (node.nodename.isEmpty() ? "" : ",nodename=" + node.nodename)
                        + ",shard-id=" + node.shardId();
                text.append(line(topology, node, address)).append('\n');
            }
        }
        return text + "vars currentEpoch " + topology.currentEpoch + " lastVoteEpoch " + topology.lastVoteEpoch + "\n";
    }

    private static String address(Node node, boolean tls) {
        return node.contact.ip() + ":" + node.contact.port(tls) + "@" + node.contact.busPort();
    }

    private static String line(Topology topology, Node node, String address) {
        StringJoiner flags = new StringJoiner(",").setEmptyValue("noflags");
        FLAG_WORDS.stream().filter(word -> node.is(word.getKey())).forEach(word -> flags.add(word.getValue()));
        boolean connected = node.is(NodeFlag.MYSELF) || (node.link != null && node.link.established);
        StringJoiner line = new StringJoiner(" ")
                .add(node.id)
                .add(address)
                .add(flags.toString())
                .add(node.master == null ? "-" : node.master.id)
                .add(node.pingSentAt + " " + node.pongReceivedAt + " " + node.leader().configEpoch)
                .add(connected ? "connected" : "disconnected");
        SlotRange.of(node.slots).forEach(range -> line.add(range.toString()));
        if (node.is(NodeFlag.MYSELF)) {
            Map<Integer, String> open = new TreeMap<>();
            topology.importing.forEach((slot, source) -> open.put(slot, "-<-" + source.id));
            topology.migrating.forEach((slot, target) -> open.put(slot, "->-" + target.id));
            open.forEach((slot, way) -> line.add("[" + slot + way + "]"));
        }
        return line.toString();
    }
}
