package io.aeredis.server.feature.replication;

import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Effects;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Replication;
import java.util.List;
import java.util.Locale;

/** The commands that show and change the role. */
final class RoleCommands {
    private final Role role;
    private final History history;
    private final Replicas replicas;

    private final Failover failover;
    private final Clients clients;
    private final Log log;
    private final Effects effects;

    RoleCommands(FeatureContext context, Role role, History history, Replicas replicas, Failover failover) {
        this.role = role;
        this.history = history;
        this.replicas = replicas;
        this.failover = failover;
        clients = context.clients();
        log = context.log();
        effects = context.dispatcher().effects();
    }

    void declare(CommandGroup commands) {
        for (String name : List.of("replicaof", "slaveof")) {
            commands.add(name, 3, "<host port | NO ONE>")
                    .admin()
                    .noScript()
                    .flags(CommandFlag.STALE, CommandFlag.NO_ASYNC_LOADING)
                    .summary(
                            name.equals("slaveof")
                                    ? "The older name of REPLICAOF."
                                    : "Follows a master, or becomes one.")
                    .runs(this::replicaOf);
        }
        commands.add("role", 1, "")
                .noScript()
                .dataless()
                .fast()
                .categories(AclCategory.ADMIN, AclCategory.DANGEROUS)
                .summary("Tells whether the server is a master or a replica, and of whom.")
                .runs(this::describe);
        commands.addDebug("change-repl-id", 2, "")
                .summary("Takes a new replication id, so that no replica can resume.")
                .runs(call -> {
                    history.renameAfresh();
                    call.reply().ok();
                });
        commands.addDebug("replicate", -3, "command [argument ...]")
                .summary("Sends a command to the replicas without running it.")
                .runs(call -> {
                    effects.beginForReplicas(call.database()).add(call.args(), 2, call.argCount());
                    call.reply().ok();
                });
    }

    private void replicaOf(Call call) {
        role.requireUnreserved("REPLICAOF not allowed in cluster mode.");
        if (failover.isUnderWay()) {
            throw ReplyError.of("REPLICAOF not allowed while failing over.");
        }
        if (call.arg(1).is("NO") && call.arg(2).is("ONE")) {
            if (role.isReplica()) {
                role.becomeMaster();
                log.notice("MASTER MODE enabled (user request from '" + requester(call) + "')");
            }
            call.reply().ok();
            return;
        }
        if (call.client().is(ClientFlag.REPLICA)) {
            throw ReplyError.of("Command is not valid when client is a replica.");
        }
        Replication.Address master = new Replication.Address(call.arg(1).toString(), (int)
                call.args().integer(2, 0, ReplicationSettings.MAX_PORT, "Invalid master port"));
        if (role.master()
                .filter(present -> present.toString().equalsIgnoreCase(master.toString()))
                .isPresent()) {
            call.reply().status("OK Already connected to specified master");
            return;
        }
        role.follow(master);
        log.notice("REPLICAOF " + LinkText.printable(master.toString()) + " enabled (user request from '"
                + requester(call) + "')");
        call.reply().ok();
    }

    private String requester(Call call) {
        return call.client().connection() == null ? "the server itself" : clients.describe(call.client());
    }

    private void describe(Call call) {
        Reply reply = call.reply();
        if (role.isReplica()) {
            Replication.Address master = role.master().orElseThrow();
            reply.array(5);
            reply.bulk("slave");
            reply.bulk(master.host());
            reply.integer(master.port());
            reply.bulk(role.link().name().toLowerCase(Locale.ROOT));
            reply.integer(role.link() == Replication.Link.CONNECTED ? history.offset() : -1);
            return;
        }
        List<Replica> online = replicas.all().stream().filter(Replica::isOnline).toList();
        reply.array(3);
        reply.bulk("master");
        reply.integer(history.offset());
        reply.array(online.size());
        for (Replica replica : online) {
            reply.array(3);
            reply.bulk(replica.host());
            reply.bulk(replica.profile.port);
            reply.bulk(replica.ackedOffset());
        }
    }
}
