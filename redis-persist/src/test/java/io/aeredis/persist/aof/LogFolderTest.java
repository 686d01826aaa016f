package io.aeredis.persist.aof;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.AppendLog;
import io.aeredis.persist.LogFormat;
import io.aeredis.persist.LogWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class LogFolderTest {
    @TempDir
    Path folder;

    /** How many more writes and syncs succeed. */
    private final AtomicInteger untilFault = new AtomicInteger(Integer.MAX_VALUE);

    private volatile boolean syncsFail;

    @Test
    void aFailedWriteLeavesNoTornCommandAndIsMadeUpFor() throws IOException {
        try (LogFolder log = started()) {
            append(log, "SET a 1");
            log.writer().flush(false);
            untilFault.set(0);
            append(log, "SET b 2");
            assertThrows(IOException.class, () -> log.writer().flush(false));
            assertEquals(List.of("SELECT 0", "SET a 1"), replayed());
            untilFault.set(Integer.MAX_VALUE);
            log.writer().flush(false);
            assertEquals(List.of("SELECT 0", "SET a 1", "SET b 2"), replayed());
        }
    }

    @Test
    void whatFailedToSyncIsWrittenAgainAndOnce() throws IOException {
        try (LogFolder log = started()) {
            syncsFail = true;
            append(log, "INCR a");
            assertThrows(IOException.class, () -> log.writer().flush(true));
            assertEquals(List.of(), replayed());
            syncsFail = false;
            log.writer().flush(true);
            assertEquals(List.of("SELECT 0", "INCR a"), replayed());
        }
    }

    @Test
    @Timeout(60)
    void aFailureInTheBackgroundStandsUntilASyncSucceeds() throws IOException {
        try (LogFolder log = started()) {
            append(log, "INCR a");
            log.writer().flush(false);
            syncsFail = true;
            assertTrue(log.writer().syncInBackground());
            while (log.writer().pendingSyncs() > 0) {
                LockSupport.parkNanos(1_000_000);
            }
            assertThrows(IOException.class, () -> log.writer().flush(true));
            assertNotNull(log.writer().backgroundFailure());
            syncsFail = false;
            log.writer().flush(true);
            assertNull(log.writer().backgroundFailure());
        }
    }

    @Test
    void aFaultAtAnyStepOfARewriteLosesAndRepeatsNothing() throws IOException {
        Path root = folder;
        int failedRewrites = 0;
        for (int step = 0; step < 14; step++) {
            folder = Files.createDirectory(root.resolve("fault" + step));
            try (LogFolder log = started()) {
                append(log, "INCR a");
                untilFault.set(step);
                try {
                    rewrite(log, "INCR a");
                    log.removeHistory();
                } catch (IOException e) {
                    failedRewrites++;
                    log.abandonRewrite();
                }
                untilFault.set(Integer.MAX_VALUE);
                append(log, "INCR b");
                log.writer().flush(true);
                List<String> commands = replayed();
                commands.removeIf("SELECT 0"::equals);
                assertEquals(List.of("INCR a", "INCR b"), commands, "fault at step " + step);
            }
        }
        assertTrue(failedRewrites >= 7 && failedRewrites < 14, "failed: " + failedRewrites);
    }

    @Test
    void commandsAfterTurningOnCountOnlyWithTheirBase() throws IOException {
        try (LogFolder log = open()) {
            rewrite(log, "SET old 1");
        }
        try (LogFolder log = open()) {
            AppendLog.NewBase base = log.beginRewrite(false, true);
            append(log, "INCR new");
            log.writer().flush(true);
            Files.writeString(base.target(), Recorded.resp("SET new 1"));
            assertEquals(List.of("SET old 1"), replayed());
            log.finishRewrite();
            assertEquals(List.of("SET new 1", "SELECT 0", "INCR new"), replayed());
        }
    }

    @Test
    void filesThatHaveLostTheirManifestAreNotOverwritten() throws IOException {
        Path orphan = Files.createDirectory(folder.resolve("dir")).resolve("log.1.incr.aof");
        Files.writeString(orphan, "precious");
        started().close();
        assertEquals("precious", Files.readString(orphan));
    }

    @Test
    void aSingleFileBecomesTheBase() throws IOException {
        Files.writeString(folder.resolve("log"), Recorded.resp("SET a 1"));
        assertEquals(List.of("SET a 1"), replayed());
        assertEquals("file log seq 1 type b\n", Files.readString(folder.resolve("dir/log.manifest")));
        assertFalse(Files.exists(folder.resolve("log")));
    }

    private LogFolder started() throws IOException {
        LogFolder log = open();
        rewrite(log);
        return log;
    }

    private static void rewrite(LogFolder log, String... base) throws IOException {
        Files.writeString(log.beginRewrite(false, true).target(), Recorded.resp(base));
        log.finishRewrite();
    }

    private static void append(LogFolder log, String command) {
        log.writer().append(0, Slice.of(Recorded.resp(command)), LogWriter.NO_TIME);
    }

    private List<String> replayed() throws IOException {
        try (LogFolder log = open()) {
            assertTrue(log.find());
            Recorded recorded = new Recorded();
            log.replay(recorded, false);
            return recorded.commands;
        }
    }

    private LogFolder open() throws IOException {
        return new LogFolder(new LogFormat.Place(folder, "dir", "log"), FaultyFile::new, notice -> {});
    }

    private final class FaultyFile extends LogFile {
        FaultyFile(Path path) throws IOException {
            super(path);
        }

        @Override
        void write(long position, byte[] bytes, int length) throws IOException {
            boolean fails = untilFault.getAndDecrement() <= 0;
            super.write(position, bytes, fails ? length / 2 : length);
            if (fails) {
                throw new IOException("No space left on device");
            }
        }

        @Override
        void sync() throws IOException {
            if (syncsFail || untilFault.getAndDecrement() <= 0) {
                throw new IOException("Input/output error");
            }
        }
    }
}
