package io.aeredis.persist;

import java.io.File;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.Set;

/** Replaces files so that a crash at any moment leaves the old one or the new one. */
public final class DurableFiles {
    private DurableFiles() {}

    /**
     * Replaces a small file, which may hold secrets. A new one is for its owner alone. An old one passes its access
     * rights on, before the content is written.
     */
    public static void rewrite(Path file, byte[] content) throws IOException {
        Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), file.getFileName() + ".", ".tmp");
        try {
            PosixFileAttributeView old = Files.getFileAttributeView(file, PosixFileAttributeView.class);
            try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                if (old != null && Files.exists(file)) {
                    copyAccess(old.readAttributes(), Files.getFileAttributeView(draft, PosixFileAttributeView.class));
                }
                Channels.newOutputStream(channel).write(content);
                channel.force(true);
            }
            replace(draft, file);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Renames a file that has been synced over another, and syncs the folder. */
    public static void replace(Path synced, Path target) throws IOException {
        Files.move(synced, target, StandardCopyOption.ATOMIC_MOVE);
        syncFolder(target.toAbsolutePath().getParent());
    }

    public static void syncFolder(Path folder) throws IOException {
        // Windows cannot open a folder, and makes a rename durable by itself.
        if (File.separatorChar == '/') {
            try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }

    private static void copyAccess(PosixFileAttributes old, PosixFileAttributeView draft) throws IOException {
        Set<PosixFilePermission> permissions = new HashSet<>(old.permissions());
        try {
            draft.setGroup(old.group());
        } catch (IOException notAMember) {
            permissions.removeIf(permission -> permission.name().startsWith("GROUP"));
        }
        draft.setPermissions(permissions);
        try {
            draft.setOwner(old.owner());
        } catch (IOException ignored) {
            // Only root may give a file away.
        }
    }
}
