package io.aeredis.server.feature.cluster;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.cluster.state.Cluster;
import io.aeredis.server.feature.cluster.state.Link;
import io.aeredis.server.feature.cluster.state.Node;
import io.aeredis.server.feature.cluster.state.NodeLines;
import io.aeredis.server.feature.cluster.state.Topology;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import io.aeredis.server.feature.cluster.wire.PacketType;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The subcommands of CLUSTER that tell operators how things stand. */
final class StatusCommands {
    private StatusCommands() {}

    static void declare(Subcommands commands, ClusterSettings settings) {
        report(commands, "info", "")
                .summary("Returns the state of the cluster, its epochs, and counts of the packets on the bus.")
                .runs(commands.answering(StatusCommands::info));
        report(commands, "nodes", "")
                .summary("Describes each known node on a line.")
                .runs(commands.answering((call, member) -> call.reply()
                        .verbatim(
                                "txt",
                                describe(
                                                call,
                                                member,
                                                member.cluster().topology().nodes(),
                                                settings)
                                        .map(line -> line + "\n")
                                        .collect(Collectors.joining()))));
        for (String name : List.of("replicas", "slaves")) {
            report(commands, name, "node-id")
                    .admin()
                    .summary("Describes the replicas of a master.")
                    .runs(commands.answering((call, member) -> replicas(call, member, settings)));
        }
        commands.query("myid", 2, "")
                .summary("Returns this node's id.")
                .runs(commands.answering((call, member) ->
                        call.reply().bulk(member.cluster().topology().myself().id())));
        report(commands, "myshardid", "")
                .summary("Returns the id that this node shares with its master or its replicas.")
                .runs(commands.answering((call, member) ->
                        call.reply().bulk(member.cluster().topology().myself().shardId())));
        report(commands, "count-failure-reports", "node-id")
                .admin()
                .summary("Counts the masters that have lately said that a node is down.")
                .runs(commands.answering((call, member) ->
                        call.reply().integer(member.cluster().failureReportCount(named(call, member)))));
        report(commands, "links", "")
                .summary("Describes this node's connections on the bus.")
                .runs(commands.answering(StatusCommands::links));
    }

    private static CommandBuilder report(Subcommands commands, String name, String syntax) {
        return commands.query(name, syntax.isEmpty() ? 2 : 3, syntax).tips(Subcommands.UNPREDICTABLE);
    }

    private static Node named(Call call, Member member) {
        return member.cluster().operator().node(call.arg(2).toString());
    }

    private static Stream<String> describe(Call call, Member member, List<Node> nodes, ClusterSettings settings) {
        boolean tls = settings.usesTls(call.client());
        return nodes.stream().map(node -> NodeLines.describe(member.cluster().topology(), node, tls));
    }

    private static void replicas(Call call, Member member, ClusterSettings settings) {
        Node master = named(call, member);
        if (master.is(NodeFlag.REPLICA)) {
            throw ReplyError.of("The specified node is not a master");
        }
        call.reply()
                .bulks(describe(call, member, master.replicas(), settings)
                        .map(Slice::of)
                        .toList());
    }

    private static void info(Call call, Member member) {
        Cluster cluster = member.cluster();
        Topology topology = cluster.topology();
        long assigned = slotsOf(topology, node -> true);
        long suspected = slotsOf(topology, node -> node.is(NodeFlag.SUSPECTED) && !node.is(NodeFlag.FAILED));
        long failed = slotsOf(topology, node -> node.is(NodeFlag.FAILED));
        StringJoiner text = new StringJoiner("\r\n", "", "\r\n")
                .add("cluster_state:" + (cluster.isUp() ? "ok" : "fail"))
                .add("cluster_slots_assigned:" + assigned)
                .add("cluster_slots_ok:" + (assigned - suspected - failed))
                .add("cluster_slots_pfail:" + suspected)
                .add("cluster_slots_fail:" + failed)
                .add("cluster_known_nodes:" + topology.nodes().size())
                .add("cluster_size:" + topology.voterCount())
                .add("cluster_current_epoch:" + topology.currentEpoch())
                .add("cluster_my_epoch:" + topology.myself().leader().configEpoch());
        addCounts(text, cluster.sentCounts(), "sent");
        addCounts(text, cluster.receivedCounts(), "received");
        text.add("total_cluster_links_buffer_limit_exceeded:" + member.bus().overflowCount());
        call.reply().verbatim("txt", text.toString());
    }

    private static long slotsOf(Topology topology, Predicate<Node> owners) {
        return topology.nodes().stream()
                .filter(owners)
                .mapToLong(Node::slotCount)
                .sum();
    }

    private static void addCounts(StringJoiner text, Map<PacketType, Long> counts, String way) {
        counts.forEach((type, count) -> text.add("cluster_stats_messages_" + type.label() + "_" + way + ":" + count));
        text.add(
                "cluster_stats_messages_" + way + ":" + counts.values().stream().reduce(0L, Long::sum));
    }

    private static void links(Call call, Member member) {
        List<Node> nodes = member.cluster().topology().nodes();
        Reply reply = call.reply();
        reply.array(nodes.stream().mapToLong(node -> node.links().size()).sum());
        for (Node node : nodes) {
            for (Link link : node.links()) {
                reply.map(6);
                reply.field("direction").bulk(link.isInbound() ? "from" : "to");
                reply.field("node").bulk(node.id());
                reply.field("create-time").integer(link.createdMillis());
                reply.field("events").bulk(link.queuedBytes() > 0 ? "rw" : "r");
                reply.field("send-buffer-allocated").integer(link.queuedBytes());
                reply.field("send-buffer-used").integer(link.queuedBytes());
            }
        }
    }
}
