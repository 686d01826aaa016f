package io.aeredis.server.feature.replication;

import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.spi.Replication;
import java.util.stream.Stream;

/** The checks that depend on the role. Each is on only while it refuses. */
final class Guards {
    private final ReplicationSettings settings;
    private final Role role;
    private final Replicas replicas;
    private final Admission.Switch tooFewReplicas;
    private final Admission.Switch readOnly;
    private final Admission.Switch stale;

    Guards(Dispatcher dispatcher, ReplicationSettings settings, Role role, Replicas replicas) {
        this.settings = settings;
        this.role = role;
        this.replicas = replicas;
        tooFewReplicas = dispatcher.addAdmission(Admission.Stage.REPLICA_COUNT, Guards::admitWithTooFewReplicas);
        readOnly = dispatcher.addAdmission(Admission.Stage.READ_ONLY_REPLICA, Guards::admitOnReadOnlyReplica);
        stale = dispatcher.addAdmission(Admission.Stage.STALE_REPLICA, Guards::admitOnStaleReplica);
        Stream.of(settings.minReplicas, settings.maxLagSeconds, settings.readOnly, settings.servesStale)
                .forEach(setting -> setting.onChange(unused -> refresh()));
        role.upstream().onChange(this::refresh);
        refresh();
    }

    /** Runs before the loop sleeps, since replicas come, go and fall silent. */
    void advance() {
        if (settings.requiresReplicas()) {
            refresh();
        }
    }

    private void refresh() {
        boolean replica = role.isReplica();
        tooFewReplicas.set(
                !replica && settings.requiresReplicas() && replicas.countGood() < settings.minReplicas.get());
        readOnly.set(replica && settings.readOnly.get());
        stale.set(replica && !settings.servesStale.get() && role.link() != Replication.Link.CONNECTED);
    }

    private static boolean admitWithTooFewReplicas(Call call) {
        if (isRefusableWrite(call)) {
            throw ReplyError.coded("NOREPLICAS", "Not enough good replicas to write.");
        }
        return true;
    }

    private static boolean admitOnReadOnlyReplica(Call call) {
        if (isRefusableWrite(call)) {
            throw ReplyError.coded(
                    "READONLY",
                    startsQueuedScript(call)
                            ? "Can not run script with write flag on readonly replica"
                            : "You can't write against a read only replica.");
        }
        return true;
    }

    private static boolean admitOnStaleReplica(Call call) {
        if (call.client().is(ClientFlag.OBEYED) || call.is(CommandFlag.STALE)) {
            return true;
        }
        if (call.client().is(ClientFlag.SCRIPT)) {
            throw ReplyError.of("Can not execute the command on a stale replica");
        }
        throw ReplyError.coded("MASTERDOWN", "Link with MASTER is down and replica-serve-stale-data is set to 'no'.");
    }

    private static boolean isRefusableWrite(Call call) {
        return !call.client().is(ClientFlag.OBEYED) && call.is(CommandFlag.WRITE);
    }

    private static boolean startsQueuedScript(Call call) {
        return call.isInner() && !call.client().is(ClientFlag.SCRIPT);
    }
}
