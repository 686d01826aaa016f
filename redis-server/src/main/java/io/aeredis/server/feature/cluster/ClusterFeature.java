package io.aeredis.server.feature.cluster;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.cluster.state.Link;
import io.aeredis.server.feature.cluster.state.Node;
import io.aeredis.server.info.Info;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.Optional;
import java.util.stream.Stream;

/** Declares the settings and commands of Redis Cluster, and makes the server a node if it is to be one. */
public final class ClusterFeature implements Feature {
    @Override
    public String name() {
        return "cluster";
    }

    @Override
    public void install(FeatureContext context) {
        ClusterSettings settings = new ClusterSettings(context.config(), context.services());
        Optional<Member> member =
                context.keyspace().isClustered() ? Optional.of(new Member(context, settings)) : Optional.empty();
        CommandGroup group = context.commands("cluster");
        Subcommands commands = new Subcommands(group, member);
        group.addContainer("cluster", "Tells about the cluster, and changes it.");
        guardHelp(commands, context.dispatcher().commands());
        SlotCommands.declare(commands);
        NodeCommands.declare(commands, settings);
        MapCommands.declare(commands, settings);
        StatusCommands.declare(commands, settings);
        declareModes(context.commands("cluster", AclCategory.CONNECTION), commands);
        declareDebugging(group, member);
        addInfoFields(context.info(), member);
    }

    private static void addInfoFields(Info info, Optional<Member> member) {
        info.add("cluster", fields -> fields.put("cluster_enabled", member.isPresent() ? 1 : 0));
        info.add(
                "clients",
                fields -> fields.put(
                        "cluster_connections",
                        member.map(ClusterFeature::linkCount).orElse(0)));
        info.add(
                "memory",
                fields -> fields.put(
                        "mem_cluster_links",
                        member.map(node -> node.bus().memoryBytes()).orElse(0L)));
    }

    /** As in Redis, it counts one link to each other node and one from it, whether or not they are up. */
    private static int linkCount(Member member) {
        return 2 * (member.cluster().topology().nodes().size() - 1);
    }

    /** Like every other subcommand, HELP is refused outside cluster mode. */
    private static void guardHelp(Subcommands commands, CommandTable table) {
        Command help = table.find("cluster|help").orElseThrow();
        table.remove(help);
        commands.query("help", 2, "")
                .dataless()
                .summary(help.summary())
                .runs(commands.answering((call, member) -> help.handler().handle(call)));
    }

    private static void declareModes(CommandGroup group, Subcommands commands) {
        group.add("asking", 1, "")
                .fast()
                .summary("Lets the next command use a slot that this node is importing.")
                .runs(commands.ordering((call, cluster) -> call.client().set(ClientFlag.ASKING, true)));
        group.add("readonly", 1, "")
                .fast()
                .dataless()
                .summary("Has a replica in a cluster serve this connection's reads itself.")
                .runs(commands.ordering((call, cluster) -> call.client().set(ClientFlag.READS_FROM_REPLICA, true)));
        group.add("readwrite", 1, "")
                .fast()
                .dataless()
                .summary("Undoes READONLY.")
                .runs(commands.ordering((call, cluster) -> call.client().set(ClientFlag.READS_FROM_REPLICA, false)));
    }

    private static void declareDebugging(CommandGroup group, Optional<Member> member) {
        group.addDebug("drop-cluster-packet-filter", 3, "packet-type")
                .summary("Passes over the packets of one type that come on the cluster bus; -1 for none.")
                .runs(call -> {
                    long type = call.args().integer(2);
                    member.ifPresent(node -> node.bus().dropType(type));
                    call.reply().ok();
                });
        group.addDebug("clusterlink", 5, "KILL <TO | FROM | ALL> node-id")
                .summary("Closes links between this node and another.")
                .runs(call -> killLinks(
                        call,
                        member.orElseThrow(
                                () -> ReplyError.of("Debug option only available for cluster mode enabled setup!"))));
    }

    private static void killLinks(Call call, Member member) {
        if (!call.arg(2).is("kill")) {
            throw ReplyError.subcommandSyntax(call);
        }
        Node node = member.cluster().operator().node(call.arg(4).toString());
        Slice direction = call.arg(3);
        if (Stream.of("to", "from", "all").noneMatch(direction::is)) {
            throw ReplyError.of("Unknown direction " + direction);
        }
        node.links().stream()
                .filter(link -> !direction.is(link.isInbound() ? "to" : "from"))
                .forEach(Link::close);
        call.reply().ok();
    }
}
