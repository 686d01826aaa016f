package io.aeredis.server.feature.replication;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Persistence;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Gets a snapshot to the replicas that need one. All that wait share it, and the slowest sets the pace. */
final class FullSyncs {
    private final ReplicationSettings settings;
    private final History history;
    private final Replicas replicas;
    private final Supplier<Persistence> persistence;
    private final Keyspace keyspace;
    private final EventLoop loop;
    private final Log log;
    private final List<Replica> receivers = new ArrayList<>();
    /** Where the running snapshot was taken, or null. */
    private Persistence.Position position;
    /** Null unless that is diskless. */
    private SnapshotPipe pipe;

    private ByteBuffer inFlight;

    FullSyncs(
            FeatureContext context,
            ReplicationSettings settings,
            History history,
            Replicas replicas,
            Supplier<Persistence> persistence) {
        this.settings = settings;
        this.history = history;
        this.replicas = replicas;
        this.persistence = persistence;
        keyspace = context.keyspace();
        loop = context.loop();
        log = context.log();
    }

    /** Takes a replica that has just asked for everything. */
    void begin(Replica replica) {
        if (!replica.profile.wantsKeys) {
            sendWithoutKeys(replica);
        } else if (position != null
                && pipe == null
                && history.id().equals(position.id())
                && history.holds(position.offset() + 1)) {
            log.notice("Waiting for end of BGSAVE for SYNC");
            replica.awaitSnapshot(position);
            receivers.add(replica);
        }
    }

    /** Runs before the loop sleeps, ahead of the sending. */
    void advance() {
        if (position != null) {
            receivers.removeIf(replica -> replica.client.is(ClientFlag.CLOSED));
            if (receivers.isEmpty()) {
                cancel();
            }
        } else if (!replicas.all().isEmpty() && persistence.get().canStartSnapshot()) {
            startIfDue();
        }
    }

    /** Queues the next part of a diskless snapshot if all have been sent the last, and tells whether it did. */
    boolean passOn() {
        if (pipe == null
                || receivers.stream()
                        .anyMatch(replica -> replica.hasQueued() && !replica.client.is(ClientFlag.CLOSED))) {
            return false;
        }
        if (inFlight != null) {
            pipe.release(inFlight);
        }
        inFlight = pipe.poll();
        if (inFlight != null) {
            receivers.forEach(replica -> replica.queue(inFlight.duplicate()));
        }
        return inFlight != null;
    }

    /** Runs once a second, and shows those who get nothing yet that the master is alive. */
    void tick() {
        for (Replica replica : replicas.all()) {
            boolean idle = replica.state() == Replica.State.WAITING
                    || (replica.state() == Replica.State.SAVING && pipe == null);
            if (idle && !replica.hasQueued()) {
                replica.queue("\n");
            }
        }
    }

    private boolean isDiskless(Replica replica) {
        return settings.disklessSync.get() && replica.profile.takesEndMark;
    }

    private void startIfDue() {
        int waiting = 0;
        boolean diskless = true;
        boolean delayed = true;
        for (Replica replica : replicas.all()) {
            if (replica.state() == Replica.State.WAITING) {
                waiting++;
                diskless &= isDiskless(replica);
                delayed &= replica.millisInState() < settings.disklessDelaySeconds.get() * 1000;
            }
        }
        long enough = settings.disklessMaxReplicas.get();
        if (waiting > 0 && (!diskless || !delayed || (enough > 0 && waiting >= enough))) {
            start(diskless);
        }
    }

    private void start(boolean diskless) {
        log.notice("Starting BGSAVE for SYNC with target: " + (diskless ? "replicas sockets" : "disk"));
        keyspace.freezeTime(loop.clock().epochMillis());
        if (!keyspace.isReplica()) {
            // Not every reader of a snapshot heeds the database that it records.
            history.select(History.NO_DATABASE);
        }
        String mark = history.randomId();
        if (diskless) {
            SnapshotPipe opened = new SnapshotPipe(() -> loop.execute(() -> {}));
            persistence.get().streamToReplicas(opened, whole -> streamed(whole, mark));
            pipe = opened;
        } else {
            persistence.get().saveForReplicas(this::saved);
        }
        position = history.position().orElseThrow();
        replicas.all().stream()
                .filter(replica -> replica.state() == Replica.State.WAITING)
                .forEach(receivers::add);
        for (Replica replica : receivers) {
            replica.awaitSnapshot(position);
            if (diskless) {
                replica.queue("$EOF:" + mark + "\r\n");
            }
        }
    }

    private void cancel() {
        if (pipe != null) {
            log.notice("Diskless rdb transfer, last replica dropped, killing fork child.");
        }
        persistence.get().cancelForReplicas();
    }

    private void streamed(boolean whole, String mark) {
        List<Replica> served = end();
        if (whole) {
            log.notice("Diskless rdb transfer, done reading from pipe, " + served.size() + " replicas still up.");
            served.forEach(replica -> replica.endWithMark(mark));
        } else {
            served.forEach(this::fail);
        }
    }

    private void saved(Optional<Path> file) {
        for (Replica replica : end()) {
            try {
                if (file.isPresent()) {
                    replica.sendFile(file.get());
                } else {
                    fail(replica);
                }
            } catch (IOException e) {
                replicas.drop(replica, "SYNC failed. Can't open/stat DB after BGSAVE: " + e.getMessage());
            }
        }
        if (file.isPresent() && settings.deletesSyncFiles.get()) {
            persistence.get().deleteFileUnlessPersistent();
        }
    }

    private List<Replica> end() {
        List<Replica> served = receivers.stream()
                .filter(replica -> !replica.client.is(ClientFlag.CLOSED))
                .toList();
        receivers.clear();
        position = null;
        pipe = null;
        inFlight = null;
        loop.stayAwake();
        return served;
    }

    private void fail(Replica replica) {
        replicas.drop(replica, "SYNC failed. The snapshot for replica " + replica.name() + " was not completed");
    }

    private void sendWithoutKeys(Replica replica) {
        try {
            byte[] snapshot = persistence.get().snapshotWithoutKeys(replica.profile.wantsLibraries);
            String mark = history.randomId();
            replica.awaitSnapshot(history.position().orElseThrow());
            replica.queue("$EOF:" + mark + "\r\n");
            replica.queue(ByteBuffer.wrap(snapshot));
            replica.endWithMark(mark);
        } catch (IOException e) {
            replicas.drop(replica, "SYNC failed: " + e.getMessage());
        }
    }
}
