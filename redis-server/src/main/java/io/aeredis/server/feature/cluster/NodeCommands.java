package io.aeredis.server.feature.cluster;

import io.aeredis.ae.net.Hosts;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.cluster.state.Cluster;
import io.aeredis.server.feature.cluster.state.Operator;
import io.aeredis.server.feature.cluster.wire.Contact;
import java.io.IOException;
import java.util.Optional;

/** The subcommands of CLUSTER that change who belongs to the cluster, and in which role. */
final class NodeCommands {

    private NodeCommands() {}

    static void declare(Subcommands commands, ClusterSettings settings) {
        commands.change("meet", -4, "ip port [cluster-bus-port]")
                .summary("Joins this node's cluster with that of another.")
                .runs(commands.ordering((call, cluster) -> cluster.operator().meet(contact(call, settings))));
        commands.change("forget", 3, "node-id")
                .summary("Removes a node, and passes over rumors of it for a minute.")
                .runs(commands.ordering(
                        (call, cluster) -> cluster.operator().forget(call.arg(2).toString())));
        commands.change("replicate", 3, "node-id")
                .summary("Makes this node a replica of a master.")
                .runs(commands.ordering((call, cluster) ->
                        cluster.operator().replicate(call.arg(2).toString())));
        commands.change("failover", -2, "[FORCE | TAKEOVER]")
                .summary("Has this replica take its master's place.")
                .runs(commands.ordering(NodeCommands::failOver));
        commands.query("reset", -2, "[HARD | SOFT]")
                .admin()
                .noScript()
                .summary("Leaves the cluster; HARD also gives the node a new id.")
                .runs(commands.ordering(NodeCommands::reset));
        commands.change("set-config-epoch", 3, "config-epoch")
                .summary("Gives a new node its first config epoch.")
                .runs(commands.ordering((call, cluster) ->
                        cluster.operator().setConfigEpoch(call.args().integer(2))));
        commands.change("bumpepoch", 2, "")
                .tips(Subcommands.UNPREDICTABLE)
                .summary("Gives this node the greatest config epoch, without a vote.")
                .runs(commands.answering((call, member) -> {
                    String outcome = member.cluster().operator().bumpEpoch() ? "BUMPED " : "STILL ";
                    call.reply()
                            .status(outcome
                                    + member.cluster().topology().myself().configEpoch());
                }));
        commands.change("saveconfig", 2, "")
                .summary("Writes the cluster config file now.")
                .runs(commands.answering(NodeCommands::save));
    }

    private static Contact contact(Call call, ClusterSettings settings) {
        limitArguments(call, 5);
        long port = call.args().integer(3, "Invalid base port specified: " + call.arg(3));
        long busPort = call.argCount() == 5
                ? call.args().integer(4, "Invalid bus port specified: " + call.arg(4))
                : port + Contact.BUS_PORT_OFFSET;
        return normalized(call.arg(2).toString())
                .filter(ip -> Math.min(port, busPort) > 0 && Math.max(port, busPort) <= Contact.MAX_PORT)
                .map(ip -> Contact.of(ip, (int) port, 0, (int) busPort, settings.securesBus()))
                .orElseThrow(() -> ReplyError.of("Invalid node address specified: " + call.arg(2) + ":" + call.arg(3)));
    }

    /** As in Redis, an IPv4 address with leading zeros is refused. */
    private static Optional<String> normalized(String ip) {
        return Hosts.isLiteral(ip)
                ? Hosts.ipOf(ip).filter(usual -> ip.contains(":") || usual.equals(ip))
                : Optional.empty();
    }

    private static void failOver(Call call, Cluster cluster) {
        limitArguments(call, 3);
        Operator.Failover manner = Operator.Failover.AGREED;
        if (call.argCount() == 3) {
            boolean forced = call.options(2).nextChoice("FORCE", "TAKEOVER");
            manner = forced ? Operator.Failover.FORCE : Operator.Failover.TAKEOVER;
        }
        cluster.operator().failOver(manner);
    }

    private static void reset(Call call, Cluster cluster) {
        limitArguments(call, 3);
        cluster.operator().reset(call.argCount() == 3 && call.options(2).nextChoice("HARD", "SOFT"));
    }

    private static void save(Call call, Member member) {
        try {
            member.save(true);
        } catch (IOException e) {
            throw ReplyError.of("error saving the cluster node config: " + e.getMessage());
        }
        call.reply().ok();
    }

    private static void limitArguments(Call call, int most) {
        if (call.argCount() > most) {
            throw ReplyError.subcommandSyntax(call);
        }
    }
}
