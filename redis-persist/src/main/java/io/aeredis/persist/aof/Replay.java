package io.aeredis.persist.aof;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.ReplayTarget;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** One pass over the files of a log. */
final class Replay {
    private static final String FIX = "a backup of your AOF files, then use redis-check-aof --fix <filename.manifest>";

    private final ReplayTarget target;
    private final boolean cutsTornEnd;
    private final Consumer<String> notices;
    private long earlierBytes;

    Replay(ReplayTarget target, boolean cutsTornEnd, Consumer<String> notices) {
        this.target = target;
        this.cutsTornEnd = cutsTornEnd;
        this.notices = notices;
    }

    void read(Path file, boolean isLast) throws IOException {
        target.startFile();
        long start = CommandReader.startsWithSnapshot(file) ? target.snapshot(file) : 0;
        long offset = start;
        try (CommandReader reader = new CommandReader(file, start)) {
            for (List<List<Slice>> unit = reader.next(); unit != null; unit = reader.next()) {
                for (List<Slice> command : unit) {
                    target.command(command);
                }
                offset = reader.validBytes();
                target.progress(earlierBytes + offset);
            }
        } catch (EOFException e) {
            cutTornEnd(file, offset, isLast, e);
        } catch (CommandReader.BadFormatException e) {
            throw failure("Bad file format", file, offset, ": " + e.getMessage() + ". Make " + FIX, e);
        } catch (IOException e) {
            throw failure(e.getMessage(), file, offset, "", e);
        }
        earlierBytes += offset;
    }

    private void cutTornEnd(Path file, long offset, boolean isLast, EOFException cause) throws IOException {
        if (!isLast || !cutsTornEnd) {
            String advice = isLast
                    ? ". Set aof-load-truncated to yes, or make " + FIX
                    : ": the truncated file is not the last file";
            throw failure("Unexpected end of file", file, offset, advice, cause);
        }
        notices.accept("!!! Warning: short read while loading the AOF file " + file.getFileName() + "!!!");
        notices.accept("!!! Truncating the AOF " + file.getFileName() + " at offset " + offset + " !!!");
        LogFile.cut(file, offset);
        notices.accept("AOF " + file.getFileName() + " loaded anyway because aof-load-truncated is enabled");
    }

    private static IOException failure(String what, Path file, long offset, String more, IOException cause) {
        return new IOException(what + " reading the append only file " + file + " at offset " + offset + more, cause);
    }
}
