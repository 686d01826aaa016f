package io.aeredis.server.feature.replication;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientSlot;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.info.Counter;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Replication;
import java.util.Locale;

/** The commands that replicas send. */
final class SyncCommands {
    private static final int MAX_HOST_LENGTH = 255;

    private final History history;
    private final Replicas replicas;
    private final FullSyncs fullSyncs;
    private final Role role;
    private final Failover failover;
    private final Log log;
    private final ClientSlot<ReplicaProfile> profiles;
    private final Counter full;
    private final Counter partial;
    private final Counter partialRefused;

    SyncCommands(
            FeatureContext context,
            History history,
            Replicas replicas,
            FullSyncs fullSyncs,
            Role role,
            Failover failover) {
        this.history = history;
        this.replicas = replicas;
        this.fullSyncs = fullSyncs;
        this.role = role;
        this.failover = failover;
        log = context.log();
        profiles = context.clients().newSlot(ReplicaProfile.class);
        full = context.info().counter("sync_full");
        partial = context.info().counter("sync_partial_ok");
        partialRefused = context.info().counter("sync_partial_err");
    }

    void declare(CommandGroup commands) {
        commands.add("sync", 1, "")
                .admin()
                .noScript()
                .flags(CommandFlag.NO_ASYNC_LOADING, CommandFlag.NO_MULTI)
                .summary("Turns the connection into a replica's: it gets a snapshot, and then every change.")
                .runs(this::sync);
        commands.add("psync", -3, "replicationid offset [FAILOVER]")
                .admin()
                .noScript()
                .flags(CommandFlag.NO_ASYNC_LOADING, CommandFlag.NO_MULTI)
                .summary("Like SYNC, but goes on from an offset if it can.")
                .runs(this::sync);
        commands.add("replconf", -1, "[option value ...]")
                .admin()
                .noScript()
                .dataless()
                .flags(CommandFlag.ALLOW_BUSY)
                .summary("Carries what a master and a replica tell each other about their link.")
                .runs(this::configure);
    }

    private void sync(Call call) {
        Client client = call.client();
        if (client.is(ClientFlag.REPLICA) || client.is(ClientFlag.MONITOR) || client.is(ClientFlag.MASTER)) {
            return;
        }
        if (call.argCount() > 3 && call.arg(3).is("FAILOVER")) {
            takeOver(call);
        }
        ReplicaProfile profile = profiles.getOrCreate(client, ReplicaProfile::new);
        requireReady(call, profile);
        profile.acknowledges = call.argCount() > 1;
        long nextByte = profile.acknowledges ? readOffset(call) : 0;
        boolean resumes = profile.acknowledges
                && !profile.wantsSnapshotOnly
                && history.isSharedWith(call.arg(1).toString(), nextByte)
                && history.holds(nextByte);
        Replica replica = replicas.attach(client, profile);
        log.notice("Replica " + replica.name() + " asks for synchronization");
        if (resumes) {
            partial.increment();
            replica.queue(profile.takesNewId ? "+CONTINUE " + history.id() + "\r\n" : "+CONTINUE\r\n");
            replica.resumeAt(nextByte - 1);
            log.notice("Partial resynchronization request from " + replica.name() + " accepted. Sending "
                    + (history.offset() - nextByte + 1) + " bytes of backlog starting from offset " + nextByte + ".");
            return;
        }
        if (profile.acknowledges && !call.arg(1).is("?")) {
            partialRefused.increment();
            log.notice("Partial resynchronization not accepted: "
                    + (history.isSharedWith(call.arg(1).toString(), nextByte)
                            ? "the backlog lacks offset " + nextByte
                            : "Replication ID mismatch"));
        } else {
            log.notice("Full resync requested by replica " + replica.name());
        }
        full.increment();
        fullSyncs.begin(replica);
    }

    private void requireReady(Call call, ReplicaProfile profile) {
        if (failover.isUnderWay()) {
            throw ReplyError.coded("NOMASTERLINK", "Can't SYNC while failing over");
        }
        if (role.isReplica() && role.link() != Replication.Link.CONNECTED) {
            throw ReplyError.coded("NOMASTERLINK", "Can't SYNC while not connected with my master");
        }
        if (call.reply().buffer().size() > 0) {
            throw ReplyError.of("SYNC and PSYNC are invalid with pending output");
        }
        if (!profile.wantsKeys && !profile.takesEndMark) {
            throw ReplyError.of("Filtered replica requires EOF capability");
        }
    }

    private long readOffset(Call call) {
        try {
            return call.args().integer(2);
        } catch (ReplyError e) {
            log.warning("Replica " + call.client().connection().remote()
                    + " asks for synchronization but with a wrong offset");
            throw e;
        }
    }

    private void takeOver(Call call) {
        log.notice("Failover request received for replid "
                + LinkText.printable(call.arg(1).toString()) + ".");
        if (!role.isReplica()) {
            throw ReplyError.of("PSYNC FAILOVER can't be sent to a master.");
        }
        if (!call.arg(1).toString().equalsIgnoreCase(history.id())) {
            throw ReplyError.of("PSYNC FAILOVER replid must match my replid.");
        }
        role.requireUnreserved("PSYNC FAILOVER not allowed in cluster mode.");
        role.becomeMaster();
        log.notice("MASTER MODE enabled (failover request from '"
                + call.client().connection().remote() + "')");
    }

    private void configure(Call call) {
        if (call.argCount() % 2 == 0) {
            throw ReplyError.syntax();
        }
        for (int i = 1; i < call.argCount(); i += 2) {
            if (call.arg(i).is("ACK")) {
                acknowledge(call, i + 1);
                return;
            } else if (call.arg(i).is("GETACK")) {
                role.upstream().requestAck();
                return;
            }
            describe(profiles.getOrCreate(call.client(), ReplicaProfile::new), call.args(), i);
        }
        call.reply().ok();
    }

    /** It gets no reply, not even an error. */
    private void acknowledge(Call call, int index) {
        Replica replica = replicas.of(call.client());
        if (replica != null) {
            boolean tellsSynced =
                    call.argCount() > index + 2 && call.arg(index + 1).is("FACK");
            replica.acknowledge(offsetOrZero(call.arg(index)), tellsSynced ? offsetOrZero(call.arg(index + 2)) : 0);
        }
    }

    private static long offsetOrZero(Slice text) {
        long offset = Longs.parse(text);
        return Longs.isValid(offset, text) ? offset : 0;
    }

    private static void describe(ReplicaProfile profile, Arguments request, int index) {
        Slice value = request.get(index + 1);
        switch (request.get(index).toString().toLowerCase(Locale.ROOT)) {
            case "listening-port" -> profile.port = request.integer(index + 1);
            case "ip-address" -> {
                if (value.length() > MAX_HOST_LENGTH) {
                    throw ReplyError.of("REPLCONF ip-address provided by replica instance is too long: "
                            + value.length() + " bytes");
                }
                profile.host = LinkText.printable(value.toString());
            }
            case "capa" -> {
                profile.takesEndMark |= value.is("EOF");
                profile.takesNewId |= value.is("PSYNC2");
            }
            case "rdb-only" -> profile.wantsSnapshotOnly = request.integer(index + 1, 0, 1) == 1;
            case "rdb-filter-only" -> filter(profile, value.toString().strip());
            default -> throw ReplyError.of("Unrecognized REPLCONF option: " + Arguments.printable(request.get(index)));
        }
    }

    private static void filter(ReplicaProfile profile, String kinds) {
        for (String kind : kinds.split("\\s+", -1)) {
            if (!kind.isEmpty() && !kind.equalsIgnoreCase("functions")) {
                throw ReplyError.of("Unsupported rdb-filter-only option: " + kind);
            }
        }
        profile.wantsKeys = false;
        profile.wantsLibraries = !kinds.isEmpty();
    }
}
