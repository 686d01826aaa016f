package io.aeredis.persist.aof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.persist.AppendLog;
import io.aeredis.persist.DurableFiles;
import io.aeredis.persist.LogFormat;
import io.aeredis.persist.LogWriter;
import io.aeredis.persist.ReplayTarget;
import io.aeredis.persist.aof.Manifest.Part;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The files of a log, and the steps that lead from one manifest to the next. */
final class LogFolder implements AppendLog {
    private final Path folder;
    private final String name;
    private final Path singleFile;
    private final LogFile.Opener opener;
    private final Consumer<String> notices;
    private final Background background = new Background();
    private final Appender appender = new Appender(background);
    private Manifest manifest;
    private Part newBase;

    /** Whether the appender's file is a temporary one, which the running rewrite is to add to the manifest. */
    private boolean provisional;

    private long baseBytes;

    /** The size of the files that count, but for the appender's. */
    private long closedBytes;

    LogFolder(LogFormat.Place place, LogFile.Opener opener, Consumer<String> notices) throws IOException {
        this.folder = place.dataFolder().resolve(place.folderName());
        this.name = place.fileName();
        this.singleFile = place.dataFolder().resolve(name);
        this.opener = opener;
        this.notices = notices;
        readManifest();
    }

    @Override
    public boolean find() throws IOException {
        readManifest();
        // The manifest is written before the file is moved, so an upgrade that was cut short is taken up again.
        Manifest upgraded = Manifest.EMPTY.rebased(new Part(name, 1), Optional.empty());
        boolean awaitsFile = manifest.equals(upgraded) && !Files.exists(folder.resolve(name));
        if (Files.isRegularFile(singleFile) && (manifest.live().isEmpty() || awaitsFile)) {
            createFolder();
            commit(upgraded);
            DurableFiles.replace(singleFile, folder.resolve(name));
            DurableFiles.syncFolder(singleFile.toAbsolutePath().getParent());
            notices.accept("Successfully migrated an old-style AOF file (" + name + ") into the AOF directory ("
                    + folder.getFileName() + ").");
        }
        measure();
        return !manifest.live().isEmpty();
    }

    @Override
    public void replay(ReplayTarget target, boolean cutsTornEnd) throws IOException {
        Replay replay = new Replay(target, cutsTornEnd, notices);
        List<Part> parts = manifest.live();
        for (int i = 0; i < parts.size(); i++) {
            replay.read(pathOf(parts.get(i)), i == parts.size() - 1);
            String kind = i == 0 && manifest.base().isPresent() ? "base" : "incr";
            notices.accept("DB loaded from " + kind + " file " + parts.get(i).name());
        }
    }

    @Override
    public void resume() throws IOException {
        Files.deleteIfExists(temporary(".base"));
        Files.deleteIfExists(temporary(".incr"));
        Optional<Part> last = manifest.lastIncrement();
        if (last.isPresent()) {
            long length = Files.size(pathOf(last.get()));
            appender.switchTo(opener.open(pathOf(last.get())), length);
            notices.accept("Opening AOF incr file " + last.get().name() + " on server start");
        } else {
            startIncrement();
        }
        measure();
    }

    @Override
    public LogWriter writer() {
        return appender;
    }

    @Override
    public NewBase beginRewrite(boolean asSnapshot, boolean appends) throws IOException {
        if (appender.isOpen()) {
            appender.flush(false);
            startIncrement();
        } else {
            createFolder();
            readManifest();
            if (appends) {
                appender.switchTo(create(temporary(".incr")), 0);
                provisional = true;
            }
        }
        newBase = nextPart(manifest.base(), asSnapshot ? ".base.rdb" : ".base.aof");
        return new NewBase(temporary(".base"), pathOf(newBase));
    }

    @Override
    public void finishRewrite() throws IOException {
        Optional<Part> increment = appender.isOpen() ? manifest.lastIncrement() : Optional.empty();
        if (provisional) {
            increment = Optional.of(nextPart(manifest.lastIncrement(), ".incr.aof"));
            appender.flush(true);
            DurableFiles.replace(temporary(".incr"), pathOf(increment.get()));
        }
        commit(manifest.rebased(newBase, increment));
        provisional = false;
        newBase = null;
        measure();
    }

    @Override
    public void abandonRewrite() {
        if (newBase != null && !manifest.lists(newBase.name())) {
            remove(pathOf(newBase));
        }
        newBase = null;
        if (provisional) {
            provisional = false;
            notices.accept(
                    "Removing the temp incr aof file " + temporary(".incr").getFileName());
            remove(temporary(".incr"));
            appender.switchTo(null, 0);
        }
    }

    @Override
    public void removeHistory() throws IOException {
        if (manifest.history().isEmpty()) {
            return;
        }
        // The manifest that retired these files must be on disk before they go.
        DurableFiles.syncFolder(folder);
        Manifest remaining = manifest.withoutHistory();
        for (Part part : manifest.history()) {
            if (!remaining.lists(part.name())) {
                notices.accept("Removing the history file " + part.name() + " in the background");
                remove(pathOf(part));
            }
        }
        commit(remaining);
    }

    @Override
    public long sizeBytes() {
        return closedBytes + appender.length();
    }

    @Override
    public long baseBytes() {
        return baseBytes;
    }

    @Override
    public void close() {
        abandonRewrite();
        appender.switchTo(null, 0);
        background.close();
    }

    private void readManifest() throws IOException {
        manifest = Files.notExists(manifestFile()) ? Manifest.EMPTY : Manifest.read(manifestFile());
    }

    private void startIncrement() throws IOException {
        Part increment = nextPart(manifest.lastIncrement(), ".incr.aof");
        LogFile file = create(pathOf(increment));
        try {
            commit(manifest.withIncrement(increment));
        } finally {
            // Only the last file that is listed may grow, even if listing it went wrong at the very end.
            if (manifest.lists(increment.name())) {
                closedBytes += appender.length();
                appender.switchTo(file, 0);
            } else {
                file.close();
                remove(pathOf(increment));
            }
        }
        notices.accept("Creating AOF incr file " + increment.name());
    }

    /**
     * A file that the manifest does not list is left over from a crash, and may be replaced. Without a manifest it may
     * be all that somebody has left.
     */
    private Part nextPart(Optional<Part> previous, String suffix) {
        for (long sequence = previous.map(Part::sequence).orElse(0L) + 1; ; sequence++) {
            Part part = new Part(name + "." + sequence + suffix, sequence);
            if (manifest.live().isEmpty() ? !Files.exists(pathOf(part)) : !manifest.lists(part.name())) {
                return part;
            }
        }
    }

    private void commit(Manifest next) throws IOException {
        Path temporary = temporary(".manifest");
        byte[] text = next.text().getBytes(ISO_8859_1);
        try {
            try (LogFile file = create(temporary)) {
                file.write(0, text, text.length);
                file.sync();
            }
            Files.move(temporary, manifestFile(), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            remove(temporary);
        }
        manifest = next;
        DurableFiles.syncFolder(folder);
    }

    private void measure() throws IOException {
        long total = 0;
        for (Part part : manifest.live()) {
            if (Files.notExists(pathOf(part))) {
                throw new IOException(
                        "The append log file " + pathOf(part) + " doesn't exist: No such file or directory");
            }
            total += Files.size(pathOf(part));
        }
        baseBytes =
                manifest.base().isPresent() ? Files.size(pathOf(manifest.base().get())) : 0;
        closedBytes = total - appender.length();
    }

    /** The name goes at once. Freeing a large file takes long, and happens where it is closed for the last time. */
    private void remove(Path file) {
        if (!Files.exists(file)) {
            return;
        }
        try {
            FileChannel held = FileChannel.open(file);
            try {
                Files.delete(file);
            } finally {
                background.submit(() -> release(held));
            }
        } catch (IOException e) {
            notices.accept("Can't remove " + file + ": " + e);
        }
    }

    private void release(FileChannel removed) {
        try {
            removed.close();
        } catch (IOException e) {
            notices.accept("Can't close a removed AOF file: " + e);
        }
    }

    private LogFile create(Path file) throws IOException {
        Files.deleteIfExists(file);
        return opener.open(file);
    }

    private void createFolder() throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectory(folder);
            DurableFiles.syncFolder(folder.toAbsolutePath().getParent());
        }
    }

    private Path pathOf(Part part) {
        return folder.resolve(part.name());
    }

    private Path manifestFile() {
        return folder.resolve(name + ".manifest");
    }

    private Path temporary(String suffix) {
        return folder.resolve("temp-" + name + suffix);
    }
}
