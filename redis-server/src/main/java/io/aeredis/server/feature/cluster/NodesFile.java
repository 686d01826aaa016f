package io.aeredis.server.feature.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.persist.DurableFiles;
import io.aeredis.server.config.ConfigException;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** The file nodes.conf. It is only ever replaced whole, so a lock on a file beside it keeps other nodes off. */
final class NodesFile implements Closeable {
    private final Path path;
    private final FileChannel lock;

    NodesFile(Path path) throws IOException {
        this.path = path;
        lock = FileChannel.open(beside(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!tryLock()) {
            lock.close();
            throw new ConfigException("Sorry, the cluster configuration file " + path + " is already used by a "
                    + "different Redis Cluster node. Please make sure that different nodes use different cluster "
                    + "configuration files.");
        }
    }

    /** Returns the empty text if there is no such file. */
    String read() throws IOException {
        return Files.exists(path) ? Files.readString(path, ISO_8859_1) : "";
    }

    /**
     * The content is synced in any case, since a rename may reach the disk before it and the older promises would be
     * lost too. Only {@code durably} waits for the rename.
     */
    void write(String text, boolean durably) throws IOException {
        Path draft = beside(".tmp");
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            out.write(text.getBytes(ISO_8859_1));
            out.getFD().sync();
        }
        if (durably) {
            DurableFiles.replace(draft, path);
        } else {
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisJvm) {
            return false;
        }
    }

    private Path beside(String suffix) {
        return path.resolveSibling(path.getFileName() + suffix);
    }
}
