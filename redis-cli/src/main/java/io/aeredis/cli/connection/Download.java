package io.aeredis.cli.connection;

import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.NativeText;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;

/** Fetches a snapshot to a file, or to standard output for "-". A failed transfer leaves an earlier file as it was. */
public final class Download {
    private final Session session;
    private final Console console;
    private final Replication replication;

    public Download(Session session, Console console) {
        this.session = session;
        this.console = console;
        replication = new Replication(session, console);
    }

    public void everything(String name) throws IOException {
        askForSnapshotOnly();
        fetch(name);
    }

    public void functions(String name) throws IOException {
        askForSnapshotOnly();
        if (!replication.configure("rdb-filter-only", "functions")) {
            throw new Abort("Failed requesting functions only RDB from server, aborting");
        }
        fetch(name);
    }

    private void askForSnapshotOnly() throws IOException {
        replication.configure("capa", "eof");
        replication.configure("rdb-only", "1");
    }

    private void fetch(String name) throws IOException {
        session.client().send(List.of("SYNC"));
        try {
            console.error(name.equals("-") ? replication.fetch(name, console::write) : save(name));
        } catch (FileSystemException e) {
            throw new Abort("Error opening '" + name + "': " + Abort.reason(e));
        }
    }

    private String save(String name) throws IOException {
        Path file = NativeText.path(name).toAbsolutePath();
        boolean exists = Files.exists(file, LinkOption.NOFOLLOW_LINKS);
        if (exists && !(Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.isWritable(file.getParent()))) {
            // A device, a pipe or a link must stay what it is.
            return write(name, file);
        }
        Path part = Files.createFile(file.resolveSibling("temp-" + UUID.randomUUID() + ".rdb"));
        part.toFile().deleteOnExit();
        if (exists && part.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(part, Files.getPosixFilePermissions(file));
        }
        String report = write(name, part);
        Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        return report;
    }

    private String write(String name, Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.CREATE)) {
            OutputStream output = Channels.newOutputStream(channel);
            String report = replication.fetch(name, (bytes, length) -> output.write(bytes, 0, length));
            if (Files.isRegularFile(file)) {
                channel.truncate(channel.position()).force(true);
            }
            return report;
        }
    }
}
