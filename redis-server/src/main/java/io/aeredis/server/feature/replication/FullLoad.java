package io.aeredis.server.feature.replication;

import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.FunctionLibraries;
import io.aeredis.server.spi.Persistence;
import io.aeredis.server.spi.Services;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Replaces the data by a master's snapshot, through a file or straight from the socket. */
final class FullLoad {
    private static final int COPY_BYTES = 256 * 1024;
    /** One sync at the end would hold the loop up for long. */
    private static final long SYNC_EVERY_BYTES = 8 << 20;

    private final ReplicationSettings settings;
    private final History history;
    private final Replicas replicas;
    private final Persistence persistence;
    private final Keyspace keyspace;
    private final Services services;
    private final Log log;

    FullLoad(
            FeatureContext context,
            ReplicationSettings settings,
            History history,
            Replicas replicas,
            Persistence persistence) {
        this.settings = settings;
        this.history = history;
        this.replicas = replicas;
        this.persistence = persistence;
        keyspace = context.keyspace();
        services = context.services();
        log = context.log();
    }

    /**
     * Returns the database that the stream has selected. The history is forgotten as soon as the old data is, and not
     * before, so that after a failed transfer the server can still resume from another master.
     */
    int run(SnapshotInput input, String masterId) throws IOException {
        boolean swaps = settings.disklessLoad.get() == ReplicationSettings.DisklessLoad.SWAPDB;
        boolean diskless =
                swaps || (settings.disklessLoad.get() == ReplicationSettings.DisklessLoad.ON_EMPTY_DB && isEmpty());
        log.notice("MASTER <-> REPLICA sync: receiving "
                + (input.size() == Persistence.UNKNOWN_SIZE
                        ? "streamed RDB from master with EOF"
                        : input.size() + " bytes from master")
                + (diskless ? " to parser" : " to disk"));
        if (!diskless) {
            return loadThroughFile(input);
        }
        // The data of another history might be anything, and must not pass for an older state of this master's.
        Persistence.OldData kept =
                history.id().equals(masterId) ? Persistence.OldData.SERVED : Persistence.OldData.KEPT;
        try {
            int database = persistence.load(input, input.size(), swaps ? kept : giveUpOldData());
            replicas.dropAllWithHistory();
            input.transferTo(OutputStream.nullOutputStream());
            return database;
        } catch (IOException e) {
            throw new IOException("Internal error in RDB reading from the MASTER's socket: " + e.getMessage(), e);
        }
    }

    private int loadThroughFile(SnapshotInput input) throws IOException {
        Path file = persistence.transferFile();
        try {
            receive(input, file);
            int database = persistence.load(file, giveUpOldData());
            if (settings.deletesSyncFiles.get()) {
                persistence.deleteFileUnlessPersistent();
            }
            return database;
        } finally {
            file.toFile().delete();
        }
    }

    private static void receive(SnapshotInput input, Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(
                file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
            OutputStream output = Channels.newOutputStream(channel);
            byte[] part = new byte[COPY_BYTES];
            long unsyncedBytes = 0;
            for (int count = input.read(part); count >= 0; count = input.read(part)) {
                output.write(part, 0, count);
                unsyncedBytes += count;
                if (unsyncedBytes > SYNC_EVERY_BYTES) {
                    channel.force(false);
                    unsyncedBytes = 0;
                }
            }
            channel.force(true);
        }
        input.requireWanted();
    }

    private Persistence.OldData giveUpOldData() {
        replicas.dropAllWithHistory();
        return settings.flushesLazily.get() ? Persistence.OldData.FREED_LAZILY : Persistence.OldData.FREED_AT_ONCE;
    }

    private boolean isEmpty() {
        return keyspace.databases().stream()
                        .allMatch(database -> database.table().size() == 0)
                && services.get(FunctionLibraries.class).sources().isEmpty();
    }
}
