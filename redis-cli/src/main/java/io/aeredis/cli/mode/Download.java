package io.aeredis.cli.mode;

import io.aeredis.cli.connection.Replication;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.NativeText;
import io.aeredis.cli.options.Option;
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

/** --rdb and --functions-rdb. A failed transfer leaves an earlier file of that name as it was. */
final class Download {
    private Download() {}

    static void run(Session session, Console console) throws IOException {
        Option mode = session.options().mode();
        String name = session.options().text(mode);
        Replication replication = new Replication(session, console);
        replication.configure("capa", "eof");
        replication.configure("rdb-only", "1");
        if (mode == Option.FUNCTIONS_RDB && !replication.configure("rdb-filter-only", "functions")) {
            throw new Abort("Failed requesting functions only RDB from server, aborting");
        }
        session.client().send(List.of("SYNC"));
        try {
            console.error(name.equals("-") ? replication.fetch(name, console::write) : save(replication, name));
        } catch (FileSystemException e) {
            throw new Abort("Error opening '" + name + "': " + Abort.reason(e));
        }
    }

    private static String save(Replication replication, String name) throws IOException {
        Path file = NativeText.path(name).toAbsolutePath();
        boolean exists = Files.exists(file, LinkOption.NOFOLLOW_LINKS);
        if (exists && !(Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.isWritable(file.getParent()))) {
            // A device, a pipe or a link must stay what it is.
            return write(replication, name, file);
        }
        Path part = Files.createFile(file.resolveSibling("temp-" + UUID.randomUUID() + ".rdb"));
        part.toFile().deleteOnExit();
        if (exists && part.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(part, Files.getPosixFilePermissions(file));
        }
        String report = write(replication, name, part);
        Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        return report;
    }

    private static String write(Replication replication, String name, Path file) throws IOException {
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
