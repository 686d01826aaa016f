package io.aeredis.server.feature.sentinel;

import io.aeredis.server.client.Reply;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.sentinel.machine.Group;
import io.aeredis.server.feature.sentinel.machine.Instance;
import io.aeredis.server.feature.sentinel.machine.Option;
import io.aeredis.server.feature.sentinel.machine.Reports;
import io.aeredis.server.feature.sentinel.machine.Sentinel;
import io.aeredis.server.feature.sentinel.machine.Server;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The commands that tell what a Sentinel knows. */
final class QueryCommands {
    private final Sentinel sentinel;
    private final Scripts scripts;

    QueryCommands(Sentinel sentinel, Scripts scripts) {
        this.sentinel = sentinel;
        this.scripts = scripts;
    }

    void declare(FeatureContext context) {
        context.commands("sentinel").addContainer("sentinel", "Asks and instructs a Sentinel.");
        context.commands("server", AclCategory.ADMIN, AclCategory.DANGEROUS)
                .add("role", 1, "")
                .noScript()
                .dataless()
                .fast()
                .summary("Says that this is a Sentinel, and names its masters.")
                .runs(this::role);
        Subcommands.add(context, "myid", 2, "")
                .summary("Returns this Sentinel's id.")
                .runs(call -> call.reply().bulk(sentinel.id()));
        Subcommands.add(context, "masters", 2, "")
                .summary("Describes every master.")
                .runs(call -> describe(
                        call, sentinel.groups().stream().map(Group::master).toList()));
        Subcommands.add(context, "master", 3, "master-name")
                .summary("Describes a master.")
                .runs(call -> Subcommands.replyFields(
                        call.reply(), Reports.describe(group(call).master())));
        for (String name : List.of("replicas", "slaves")) {
            Subcommands.add(context, name, 3, "master-name")
                    .summary("Describes the replicas of a master.")
                    .runs(call -> describe(
                            call,
                            group(call).replicas().stream()
                                    .filter(Server::isAnnounced)
                                    .toList()));
        }
        Subcommands.add(context, "sentinels", 3, "master-name")
                .summary("Describes the other Sentinels of a master.")
                .runs(call -> describe(call, group(call).peers()));
        Subcommands.add(context, "get-master-addr-by-name", 3, "master-name")
                .summary("Returns the host and port to write to.")
                .runs(this::masterAddress);
        Subcommands.add(context, "ckquorum", 3, "master-name")
                .summary("Checks that enough Sentinels are up for a failover.")
                .runs(this::checkQuorum);
        Subcommands.add(context, "info-cache", -3, "nodename [nodename ...]")
                .summary("Returns the last INFO of masters and their replicas.")
                .runs(this::cachedInfo);
        Subcommands.add(context, "pending-scripts", 2, "")
                .summary("Describes the scripts that run or wait to.")
                .runs(call -> scripts.describe(call.reply()));
    }

    private Group group(Call call) {
        return Subcommands.group(sentinel, call);
    }

    private static void describe(Call call, List<? extends Instance> instances) {
        call.reply().array(instances.size());
        instances.forEach(instance -> Subcommands.replyFields(call.reply(), Reports.describe(instance)));
    }

    private void role(Call call) {
        call.reply().array(2);
        call.reply().bulk("sentinel");
        call.reply().array(sentinel.groups().size());
        sentinel.groups().forEach(group -> call.reply().bulk(group.name()));
    }

    private void masterAddress(Call call) {
        Reply reply = call.reply();
        sentinel.group(call.arg(2).toString())
                .map(group -> group.currentMaster().address())
                .ifPresentOrElse(
                        address -> {
                            reply.array(2);
                            reply.bulk(sentinel.announced(address));
                            reply.bulk(address.port());
                        },
                        reply::nilArray);
    }

    private void checkQuorum(Call call) {
        Group group = group(call);
        long usable = group.usableSentinels();
        StringJoiner lacks = new StringJoiner(". ");
        if (usable < group.options().number(Option.QUORUM)) {
            lacks.add("Not enough available Sentinels to reach the specified quorum for this master");
        }
        if (usable < group.majority()) {
            lacks.add("Not enough available Sentinels to reach the majority and authorize a failover");
        }
        if (lacks.length() > 0) {
            throw ReplyError.coded("NOQUORUM", usable + " usable Sentinels. " + lacks);
        }
        call.reply().status("OK " + usable + " usable Sentinels. Quorum and failover authorization can be reached");
    }

    private void cachedInfo(Call call) {
        Reply reply = call.reply();
        List<Group> groups = call.args().texts(2).stream()
                .distinct()
                .flatMap(name -> sentinel.group(name).stream())
                .toList();
        reply.array(2L * groups.size());
        for (Group group : groups) {
            reply.bulk(group.name());
            reply.array(1L + group.replicas().size());
            Stream.concat(Stream.of(group.master()), group.replicas().stream()).forEach(server -> {
                reply.array(2);
                reply.integer(server.infoAgeMillis());
                server.infoText().ifPresentOrElse(reply::bulk, reply::nil);
            });
        }
    }
}
