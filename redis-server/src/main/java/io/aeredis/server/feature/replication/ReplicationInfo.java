package io.aeredis.server.feature.replication;

import io.aeredis.server.info.Info;
import io.aeredis.server.spi.Persistence;
import io.aeredis.server.spi.Replication;
import java.util.Locale;

/** The fields of INFO, in Redis's order. */
final class ReplicationInfo {
    private final ReplicationSettings settings;
    private final History history;
    private final Replicas replicas;
    private final Role role;
    private final Failover failover;

    ReplicationInfo(ReplicationSettings settings, History history, Replicas replicas, Role role, Failover failover) {
        this.settings = settings;
        this.history = history;
        this.replicas = replicas;
        this.role = role;
        this.failover = failover;
    }

    long bufferBytes() {
        return history.backlog() == null ? 0 : history.backlog().memoryBytes();
    }

    void describeMemory(Info.Fields fields) {
        long forBacklog = replicas.all().isEmpty() ? bufferBytes() : Math.min(bufferBytes(), settings.backlogBytes());
        fields.put("mem_replication_backlog", forBacklog)
                .put("mem_total_replication_buffers", bufferBytes())
                .add("mem_clients_slaves", bufferBytes() - forBacklog);
    }

    void describe(Info.Fields fields) {
        fields.put("role", role.isReplica() ? "slave" : "master");
        role.master().ifPresent(master -> describeLink(fields, master));
        fields.put("connected_slaves", replicas.all().size());
        if (settings.requiresReplicas()) {
            fields.put("min_slaves_good_slaves", replicas.countGood());
        }
        int number = 0;
        for (Replica replica : replicas.all()) {
            fields.put(
                    "slave" + number++,
                    "ip=" + replica.host() + ",port=" + replica.profile.port + ",state=" + replica.state().label
                            + ",offset=" + replica.ackedOffset() + ",lag="
                            + (replica.isOnline() ? replica.silenceMillis() / 1000 : 0));
        }
        Backlog backlog = history.backlog();
        fields.put("master_failover_state", failover.label())
                .put("master_replid", history.id())
                .put("master_replid2", history.formerId())
                .put("master_repl_offset", history.offset())
                .put("second_repl_offset", history.formerIdLimit())
                .put("repl_backlog_active", backlog == null ? 0 : 1)
                .put("repl_backlog_size", settings.backlogBytes())
                .put("repl_backlog_first_byte_offset", backlog == null ? 0 : backlog.start() + 1)
                .put("repl_backlog_histlen", backlog == null ? 0 : history.offset() - backlog.start());
    }

    private void describeLink(Info.Fields fields, Replication.Address master) {
        boolean up = role.link() == Replication.Link.CONNECTED;
        boolean syncing = role.link() == Replication.Link.SYNC;
        long applied = up || history.isResumable() ? history.offset() : 1;
        fields.put("master_host", master.host())
                .put("master_port", master.port())
                .put("master_link_status", up ? "up" : "down")
                .put("master_last_io_seconds_ago", up ? seconds(role.silenceMillis()) : -1)
                .put("master_sync_in_progress", syncing ? 1 : 0)
                .put("slave_read_repl_offset", up ? history.backlog().end() : applied)
                .put("slave_repl_offset", applied);
        if (syncing) {
            describeTransfer(fields, role.upstream().snapshot());
        }
        if (!up) {
            fields.put("master_link_down_since_seconds", seconds(role.linkDownMillis()));
        }
        fields.put("slave_priority", settings.priority.get())
                .put("slave_read_only", settings.readOnly.get() ? 1 : 0)
                .put("replica_announced", settings.announced.get() ? 1 : 0);
    }

    private void describeTransfer(Info.Fields fields, SnapshotInput input) {
        long total = input == null ? -1 : input.size() == Persistence.UNKNOWN_SIZE ? 0 : input.size();
        long received = input == null ? 0 : input.receivedBytes();
        fields.put("master_sync_total_bytes", total)
                .put("master_sync_read_bytes", received)
                .put("master_sync_left_bytes", total - received)
                .put(
                        "master_sync_perc",
                        String.format(Locale.ROOT, "%.2f", total > 0 ? 100.0 * (double) received / (double) total : 0))
                .put("master_sync_last_io_seconds_ago", seconds(role.silenceMillis()));
    }

    private static long seconds(long millis) {
        return millis == Replication.NEVER ? -1 : millis / 1000;
    }
}
