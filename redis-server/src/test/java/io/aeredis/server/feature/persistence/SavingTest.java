package io.aeredis.server.feature.persistence;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SavingTest extends FolderTestBase {
    @Test
    void aSavePointNeedsBothItsTimeAndItsChanges() {
        TestServer server = start("save", "60 2");
        TestClient client = server.connect().run("SET a 1", "SET b 2");
        passCronTick(server);
        assertEquals("0", client.info("rdb_saves"));
        server.advanceMillis(61_000);
        awaitInfo(client, "rdb_changes_since_last_save", "0");
        client.expect("LASTSAVE", ":" + (TestServer.START_MILLIS / 1000 + 61)).run("SET c 3");
        server.advanceMillis(61_000);
        passCronTick(server);
        assertEquals("1", client.info("rdb_saves"));
        start().connect().expect("MGET a b c", "[1, 2, nil]");
    }

    @Test
    void snapshotsInTheBackgroundCountAsForks() {
        TestClient client = start().connect().run("SET a 1", "SAVE");
        assertEquals("0", client.info("total_forks"));
        client.run("BGSAVE");
        awaitInfo(client, "rdb_bgsave_in_progress", "0");
        client.run("BGREWRITEAOF");
        assertEquals("2", client.info("total_forks"));
    }

    @Test
    void oneSaveRunsAtATime() {
        TestClient client = start().connect().run("SET a 1", STALL);
        client.expect("BGSAVE SCHEDULE", "+Background saving started").expect("BGSAVE NOW", "-ERR syntax error");
        for (String command : List.of("SAVE", "BGSAVE", "BGSAVE SCHEDULE")) {
            client.expect(command, "-ERR Background save already in progress");
        }
    }

    @Test
    void aScheduledSaveWaitsForARewrite() {
        TestClient client = start().connect().run("SET a 1", STALL, "CONFIG SET appendonly yes");
        awaitInfo(client, "aof_rewrite_in_progress", "1");
        assertTrue(client.call("BGSAVE").startsWith("-ERR Another child process is active"));
        client.expect("BGSAVE SCHEDULE", "+Background saving scheduled");
        client.run("CONFIG SET rdb-key-save-delay 0 appendonly no");
        awaitInfo(client, "rdb_changes_since_last_save", "0");
        start().connect().expect("GET a", "1");
    }

    @Test
    void aSignalCanBeAbortedUntilItIsHandled() {
        TestServer server = start();
        TestClient client = server.connect().run("DEBUG PAUSE-CRON 1");
        signal(server, "SIGTERM");
        client.expect("SHUTDOWN ABORT", "+OK").run("DEBUG PAUSE-CRON 0");
        passCronTick(server);
        client.expect("PING", "+PONG");
    }

    @Test
    void aSecondInterruptCutsTheLastSaveShort() {
        TestServer server = start("save", "3600 1");
        TestClient client = server.connect().run("SET a 1", STALL);
        Lifecycle lifecycle = signal(server, "SIGINT");
        TestServer.await(() -> fileNames().size() == 1);
        lifecycle.signal("SIGINT");
        client.expectClosed();
        assertEquals(List.of(), fileNames());
    }

    @Test
    void aSaveInsideATransactionHoldsAllOfIt() {
        TestClient client = start().connect().run("MULTI", "SET a 1", "BGSAVE", "SET b 2");
        client.expect("EXEC", "[+OK, +Background saving scheduled, +OK]");
        awaitInfo(client, "rdb_changes_since_last_save", "0");
        start().connect().expect("MGET a b", "[1, 2]");
    }

    @Test
    void whatIsFlushedDoesNotComeBack() {
        TestClient client = start("save", "3600 1").connect().run("SET a 1", "SAVE", STALL, "BGSAVE", "FLUSHALL");
        assertEquals("0", client.info("rdb_changes_since_last_save"));
        start().connect().expect("DBSIZE", ":0");
    }

    @Test
    void shutdownSavesAsItIsTold() throws IOException {
        expectSaved(true, "3600 1", "SHUTDOWN");
        expectSaved(true, "", "SHUTDOWN SAVE NOW");
        expectSaved(false, "", "SHUTDOWN");
        expectSaved(false, "3600 1", "SHUTDOWN NOSAVE");
    }

    @Test
    void aShutdownThatCannotSaveIsRefusedUnlessForced() throws IOException {
        TestClient client = start("save", "3600 1").connect().run("SET a 1");
        Files.createDirectory(file());
        client.expect("SHUTDOWN", "-ERR Errors trying to SHUTDOWN. Check logs.").expect("INCR a", ":2");
        client.expect("SHUTDOWN SAVE NOSAVE", "-ERR syntax error")
                .expect("SHUTDOWN ABORT", "-ERR No shutdown in progress.");
        client.send("SHUTDOWN FORCE");
        client.expectClosed();
        assertEquals(List.of("dump.rdb"), fileNames());
    }

    @Test
    void aFailedSaveKeepsTheLastFileAndStopsWritesUntilOneSucceeds() throws IOException {
        TestServer server = start("save", "3600 1", "rdb-version", "10");
        TestClient client = server.connect().run("HSET h a 1 b 2", "SAVE");
        byte[] lastGood = Files.readAllBytes(file());
        // This version has no place for the expiry of a field.
        client.run("HEXPIRE h 999 FIELDS 1 a", "BGSAVE");
        awaitInfo(client, "rdb_last_bgsave_status", "err");
        assertTrue(client.call("SET a 1").startsWith("-MISCONF "));
        assertTrue(client.call("PING").startsWith("-MISCONF "));
        client.expect("HGET h a", "1");
        assertArrayEquals(lastGood, Files.readAllBytes(file()));
        assertEquals(List.of("dump.rdb"), fileNames());

        client.run("CONFIG SET rdb-version auto");
        server.advanceMillis(5000);
        awaitInfo(client, "rdb_last_bgsave_status", "ok");
        client.expect("SET a 1", "+OK");
    }

    @Test
    void serversThatShareAFolderKeepTheirTemporaryFilesApart() {
        start("dbfilename", "first.rdb").connect().run("SET a 1", STALL, "BGSAVE");
        TestServer.await(() -> fileNames().size() == 1);
        String temporary = fileNames().get(0);
        start().connect().run("SET a 2", "SAVE");
        assertEquals(List.of("dump.rdb", temporary), fileNames());
    }

    private void expectSaved(boolean saved, String savePoints, String shutdown) throws IOException {
        TestClient client = start("save", savePoints).connect().run("SET a 1", STALL, "BGSAVE", "SET a 2");
        if (saved) {
            client.run("CONFIG SET rdb-key-save-delay 0");
        }
        client.send(shutdown);
        client.expectClosed();
        assertEquals(saved ? List.of("dump.rdb") : List.of(), fileNames(), shutdown);
        start().connect().expect("GET a", saved ? "2" : "nil");
        Files.deleteIfExists(file());
    }

    private static Lifecycle signal(TestServer server, String name) {
        Lifecycle lifecycle = server.inside(FeatureContext::lifecycle);
        lifecycle.signal(name);
        return lifecycle;
    }

    private static void passCronTick(TestServer server) {
        CompletableFuture<Void> tick = new CompletableFuture<>();
        server.inside(context -> {
                    context.cron().add(() -> tick.complete(null));
                    return tick;
                })
                .join();
    }
}
