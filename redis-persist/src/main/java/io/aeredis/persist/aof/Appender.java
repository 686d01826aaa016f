package io.aeredis.persist.aof;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LogWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Adds commands to the last file of a log, all of a flush or none. */
final class Appender implements LogWriter {
    private static final int NO_DATABASE = -1;
    private static final int SEGMENT_BYTES = 1 << 20;

    private final Background background;
    private final AtomicInteger pendingSyncs = new AtomicInteger();

    /** What waits to be written, in segments, since one array could not hold every transaction. */
    private final List<Sds> segments = new ArrayList<>(List.of(new Sds()));

    private Sds newest = segments.get(0);
    private LogFile file;
    private long length;
    private int selected = NO_DATABASE;
    private long markedSeconds = NO_TIME;
    private boolean unsynced;
    private volatile IOException backgroundFailure;

    Appender(Background background) {
        this.background = background;
    }

    boolean isOpen() {
        return file != null;
    }

    /** Returns how much of the file is whole commands. */
    long length() {
        return length;
    }

    /** Goes on at the end of another file, or of none. The one before is synced and closed in the background. */
    void switchTo(LogFile next, long nextLength) {
        if (file != null) {
            submitSync(file, true);
        }
        file = next;
        length = nextLength;
        selected = NO_DATABASE;
        markedSeconds = NO_TIME;
        dropUnwritten();
    }

    @Override
    public void append(int database, Slice command, long epochSeconds) {
        if (newest.length() >= SEGMENT_BYTES) {
            Sds next = new Sds();
            segments.add(next);
            newest = next;
        }
        int start = newest.length();
        try {
            appendToNewest(database, command, epochSeconds);
        } catch (OutOfMemoryError e) {
            // Half a command would make all that follows unreadable.
            newest.resize(start);
            selected = NO_DATABASE;
            throw e;
        }
    }

    private void appendToNewest(int database, Slice command, long epochSeconds) {
        if (epochSeconds > markedSeconds) {
            markedSeconds = epochSeconds;
            Resp.timestamp(newest, epochSeconds);
        }
        if (database >= 0 && database != selected) {
            selected = database;
            Resp.select(newest, database);
        }
        newest.append(command);
    }

    @Override
    public void flush(boolean syncs) throws IOException {
        if (file == null) {
            return;
        }
        long end = length;
        try {
            for (int i = 0; i < segments.size(); i++) {
                Sds segment = segments.get(i);
                file.write(end, segment.array(), segment.length());
                end += segment.length();
            }
            unsynced |= end > length;
            if (syncs && (unsynced || pendingSyncs.get() > 0 || backgroundFailure != null)) {
                file.sync();
                unsynced = false;
                backgroundFailure = null;
            }
        } catch (IOException e) {
            takeBack(e);
            throw e;
        }
        length = end;
        dropUnwritten();
    }

    @Override
    public boolean syncInBackground() {
        if (unsynced && pendingSyncs.get() == 0) {
            submitSync(file, false);
        }
        return !unsynced;
    }

    @Override
    public IOException backgroundFailure() {
        return backgroundFailure;
    }

    @Override
    public long unwrittenBytes() {
        return segments.stream().mapToLong(Sds::length).sum();
    }

    @Override
    public int pendingSyncs() {
        return pendingSyncs.get();
    }

    /**
     * A system may forget the pages that it failed to sync, so these are written anew too. Should even this fail, the
     * next try puts the same bytes in the same place.
     */
    private void takeBack(IOException cause) {
        try {
            file.truncate(length);
        } catch (IOException e) {
            cause.addSuppressed(e);
        }
    }

    private void dropUnwritten() {
        if (segments.size() > 1 || newest.length() >= SEGMENT_BYTES) {
            newest = new Sds();
            segments.clear();
            segments.add(newest);
        }
        newest.resize(0);
    }

    private void submitSync(LogFile target, boolean closes) {
        unsynced = false;
        pendingSyncs.incrementAndGet();
        background.submit(() -> {
            try {
                if (closes) {
                    syncAndClose(target);
                } else {
                    target.sync();
                }
            } catch (IOException e) {
                backgroundFailure = e;
            } finally {
                pendingSyncs.decrementAndGet();
            }
        });
    }

    private static void syncAndClose(LogFile finished) throws IOException {
        try (finished) {
            finished.sync();
        }
    }
}
