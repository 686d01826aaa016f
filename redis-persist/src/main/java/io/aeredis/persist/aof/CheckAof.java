package io.aeredis.persist.aof;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LoadTarget;
import io.aeredis.persist.aof.Manifest.Part;
import io.aeredis.persist.rdb.RdbFormat;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** The program {@code redis-check-aof}. It reads a log as the server would, and runs none of its commands. */
public final class CheckAof {
    private static final String USAGE = """
            Usage: redis-check-aof [--fix | --truncate-to-timestamp <seconds>] <file.manifest | file.aof>
            Reads a log to its end. Exits with 0 if it is sound, and with 1 if not.
              --fix                    asks, and then cuts the last file off where its first fault is
              --truncate-to-timestamp  cuts off what was logged after a Unix time (needs aof-timestamp-enabled)""";

    private static final long NO_LIMIT = Long.MAX_VALUE;

    private final InputStream in;
    private final PrintStream out;
    private final boolean fixes;
    private final long lastSeconds;

    private CheckAof(InputStream in, PrintStream out, boolean fixes, long lastSeconds) {
        this.in = in;
        this.out = out;
        this.fixes = fixes;
        this.lastSeconds = lastSeconds;
    }

    public static void main(String[] arguments) {
        System.exit(run(List.of(arguments), System.in, System.out));
    }

    /** Returns the exit status. */
    static int run(List<String> arguments, InputStream in, PrintStream out) {
        String options = String.join(" ", arguments.subList(0, Math.max(arguments.size() - 1, 0)));
        boolean timed = arguments.size() == 3 && options.matches("--truncate-to-timestamp [0-9]{1,18}");
        boolean fixes = options.equals("--fix");
        if (!(timed || fixes || arguments.size() == 1)
                || arguments.get(arguments.size() - 1).startsWith("-")) {
            out.println(USAGE);
            return arguments.equals(List.of("--help")) || arguments.equals(List.of("-h")) ? 0 : 1;
        }
        try {
            new CheckAof(in, out, fixes, timed ? Long.parseLong(arguments.get(1)) : NO_LIMIT)
                    .check(Path.of(arguments.get(arguments.size() - 1)));
            return 0;
        } catch (IOException | InvalidPathException e) {
            out.println(e.getMessage());
            return 1;
        }
    }

    private void check(Path file) throws IOException {
        requireFile(file);
        if (!file.toString().endsWith(".manifest") && !CommandReader.startsWith(file, "file ")) {
            out.println("Start checking Old-Style AOF");
            checkFile("AOF", file, true);
            return;
        }
        out.println("Start checking Multi Part AOF");
        Manifest manifest = Manifest.read(file);
        if (manifest.base().isPresent()) {
            Path base = requireFile(file.resolveSibling(manifest.base().get().name()));
            out.println("Start to check BASE AOF (" + (CommandReader.startsWithSnapshot(base) ? "RDB" : "RESP")
                    + " format).");
            checkFile("BASE AOF", base, manifest.increments().isEmpty());
        }
        out.println("Start to check INCR files.");
        for (Part part : manifest.increments()) {
            boolean isLast = manifest.lastIncrement().equals(Optional.of(part));
            checkFile("INCR AOF", requireFile(file.resolveSibling(part.name())), isLast);
        }
        out.println("All AOF files and manifest are valid");
    }

    private static Path requireFile(Path file) throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new IOException("Cannot open file " + file + ", aborting...");
        }
        return file;
    }

    private void checkFile(String kind, Path file, boolean isLast) throws IOException {
        long size = Files.size(file);
        long valid = CommandReader.startsWithSnapshot(file) ? checkSnapshot(file) : 0;
        try (CommandReader reader = new CommandReader(file, valid)) {
            while (readsUnit(reader)) {
                if (reader.epochSeconds() > lastSeconds) {
                    cutAtTime(file, valid, isLast);
                    return;
                }
                valid = reader.validBytes();
            }
            out.println("AOF analyzed: filename=" + file.getFileName() + ", size=" + size + ", ok_up_to=" + valid
                    + ", ok_up_to_line=" + reader.validLine() + ", diff=" + (size - valid));
        }
        if (valid < size) {
            fix(file, valid, isLast);
        } else {
            out.println(kind + " " + file.getFileName() + (size == 0 ? " is empty" : " is valid"));
        }
    }

    /** A failure of the disk is thrown on, since it is no reason to cut a file. */
    private boolean readsUnit(CommandReader reader) throws IOException {
        try {
            return reader.next() != null;
        } catch (EOFException | CommandReader.BadFormatException e) {
            out.println("After offset " + reader.validBytes() + ": " + e.getMessage());
            return false;
        }
    }

    private long checkSnapshot(Path file) throws IOException {
        try {
            long end = new RdbFormat().read(file, new Discarding());
            out.println("RDB preamble is OK, proceeding with AOF tail...");
            return end;
        } catch (IOException e) {
            throw new IOException("RDB preamble of AOF file is not sane, aborting: " + e.getMessage(), e);
        }
    }

    private void cutAtTime(Path file, long length, boolean isLast) throws IOException {
        String name = "AOF " + file.getFileName();
        if (length == 0) {
            throw new IOException(name + " has nothing before timestamp " + lastSeconds + ", aborting...");
        }
        if (!isLast) {
            throw new IOException("Failed to truncate " + name + " to timestamp " + lastSeconds + " to offset " + length
                    + " because it is not the last file. Take the later ones out of the manifest first.");
        }
        LogFile.cut(file, length);
        out.println("Successfully truncated " + name + " to timestamp " + lastSeconds);
    }

    private void fix(Path file, long length, boolean isLast) throws IOException {
        String name = "AOF " + file.getFileName();
        if (!fixes) {
            throw new IOException(name + " is not valid. Use the --fix option to try fixing it.");
        }
        if (!isLast) {
            throw new IOException("Failed to truncate " + name + " because it is not the last file");
        }
        out.println("This will shrink the " + name + " from " + Files.size(file) + " bytes to " + length + " bytes");
        out.print("Continue? [y/N]: ");
        out.flush();
        if (Character.toLowerCase(in.read()) != 'y') {
            throw new IOException("Aborting...");
        }
        LogFile.cut(file, length);
        out.println("Successfully truncated " + name);
    }

    private static final class Discarding implements LoadTarget {
        private final Storage storage = new Storage(ServiceLoader.load(ValueType.class), new SecureRandom());

        @Override
        public Storage storage() {
            return storage;
        }

        @Override
        public void put(int database, Slice key, Entry draft, long idleSeconds, int frequency) {
            draft.discard(false);
        }

        @Override
        public void library(Slice source) {}

        @Override
        public void progress(long offset) {}
    }
}
