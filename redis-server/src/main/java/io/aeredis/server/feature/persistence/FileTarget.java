package io.aeredis.server.feature.persistence;

import io.aeredis.persist.DurableFiles;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A temporary file, which is synced and renamed when it is whole. */
final class FileTarget implements SnapshotTarget {
    private static final int BUFFER_BYTES = 256 * 1024;
    /** Syncing as it goes keeps the system from holding up other files with one huge flush at the end. */
    private static final long SYNC_EVERY_BYTES = 16 << 20;

    private final Path temporary;
    private final Path target;
    private final boolean syncsAsItGoes;
    private FileChannel file;
    private long unsyncedBytes;

    FileTarget(Path temporary, Path target, boolean syncsAsItGoes) {
        this.temporary = temporary;
        this.target = target;
        this.syncsAsItGoes = syncsAsItGoes;
    }

    @Override
    public OutputStream open() throws IOException {
        file = FileChannel.open(
                temporary, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
        return new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES);
    }

    @Override
    public void wrote(int bytes) throws IOException {
        unsyncedBytes += bytes;
        if (syncsAsItGoes && unsyncedBytes > SYNC_EVERY_BYTES) {
            file.force(false);
            unsyncedBytes = 0;
        }
    }

    @Override
    public void commit() throws IOException {
        file.force(true);
        file.close();
        DurableFiles.replace(temporary, target);
    }

    @Override
    public void close() throws IOException {
        try {
            if (file != null) {
                file.close();
            }
        } finally {
            temporary.toFile().delete();
        }
    }
}
