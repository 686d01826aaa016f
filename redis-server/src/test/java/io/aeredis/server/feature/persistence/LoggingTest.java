package io.aeredis.server.feature.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.StartupException;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.Writes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoggingTest {
    @TempDir
    Path folder;

    private TestServer server;
    private TestClient client;

    @AfterEach
    void leavesNoThread() {
        server.close();
        assertFalse(Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().equals("aeredis-aof")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"yes", "no"})
    void randomCommandsOfEveryTypeReplayToTheSameData(String preamble) {
        Random random = new Random(preamble.hashCode());
        start("appendonly", "yes", "aof-use-rdb-preamble", preamble, "aof-timestamp-enabled", "yes");
        client.run("DEBUG SET-ACTIVE-EXPIRE 0", "SET seed v");
        String payload = Writes.dump(client, "seed");
        Writes.pipeline(client, Writes.createHuge("0", random));
        for (int round = 0; round < 6; round++) {
            for (int i = 0; i < 250; i++) {
                if (i % 25 == 0) {
                    Writes.create(Integer.toString(1 + random.nextInt(3)), random.nextBoolean())
                            .forEach(client::call);
                }
                if (i == 100 && round % 2 == 0) {
                    client.run("BGREWRITEAOF");
                }
                // Inside a transaction nothing blocks.
                client.run("MULTI");
                for (int left = 1 + random.nextInt(2); left > 0; left--) {
                    String template = Writes.TEMPLATES.get(random.nextInt(Writes.TEMPLATES.size()));
                    client.call(Writes.fill(template, kind -> Integer.toString(random.nextInt(4)), payload));
                }
                client.call("EXEC");
                server.advanceMillis(random.nextInt(3));
            }
            awaitRewrite();
            assertReloads();
        }
        assertEquals(
                List.of(),
                server.log().stream()
                        .filter(line -> line.contains("failed with"))
                        .toList());
    }

    @Test
    void aBaseOfCommandsKeepsPendingEntriesThatWereDeleted() {
        start("appendonly", "yes", "aof-use-rdb-preamble", "no");
        for (String key : List.of("trimmed", "deleted", "emptied")) {
            IntStream.rangeClosed(1, 200).forEach(id -> client.run("XADD " + key + " " + id + " f v"));
            client.run("XGROUP CREATE " + key + " g 0", "XREADGROUP GROUP g c STREAMS " + key + " >");
        }
        client.run("XTRIM trimmed MAXLEN 90", "XDEL deleted 1 65 66 200", "XTRIM emptied MAXLEN 0");
        client.run("XGROUP CREATE new g $ MKSTREAM", "XADD full 18446744073709551615-18446744073709551615 f v");
        client.run("BGREWRITEAOF");
        awaitRewrite();
        assertReloads();
    }

    @Test
    void theSnapshotBecomesTheFirstBaseAndThenTheLogWins() {
        start();
        client.run("SET a saved", "SAVE");
        start("appendonly", "yes");
        client.expect("GET a", "saved").run("APPEND a !");
        start("appendonly", "yes");
        assertEquals(List.of(), server.takeEffects());
        client.expect("GET a", "saved!");
    }

    @ParameterizedTest
    @ValueSource(strings = {"BGREWRITEAOF", "CONFIG SET appendonly yes"})
    void noBaseHoldsHalfOfATransaction(String command) {
        start("appendonly", command.startsWith("BG") ? "yes" : "no");
        client.run("MULTI", "INCR n", command, "INCR n", "EXEC");
        awaitRewrite();
        assertEquals("1", client.info("aof_rewrites"));
        start("appendonly", "yes");
        client.expect("GET n", "2");
    }

    @Test
    void closingCompletesTheFirstBase() {
        start("rdb-key-save-delay", "200000");
        client.run("SET a 1", "CONFIG SET appendonly yes", "INCR a");
        start("appendonly", "yes");
        client.expect("GET a", "2");
    }

    @Test
    void aShutdownIsRefusedUntilTheFirstBaseIsWhole() {
        start();
        client.run("SET a 1", FolderTestBase.STALL, "CONFIG SET appendonly yes");
        client.expect("SHUTDOWN NOSAVE", "-ERR Errors trying to SHUTDOWN. Check logs.");
        client.run("INCR a", "CONFIG SET rdb-key-save-delay 0");
        awaitRewrite();
        client.send("SHUTDOWN");
        client.expectClosed();
        start("appendonly", "yes");
        client.expect("GET a", "2");
    }

    @Test
    void aSignalCompletesTheFirstBase() {
        start();
        client.run("SET a 1", "CONFIG SET rdb-key-save-delay 500000", "CONFIG SET appendonly yes", "INCR a");
        server.inside(context -> {
            context.lifecycle().signal("SIGTERM");
            context.lifecycle().handleSignal();
            return context;
        });
        client.expectClosed();
        start("appendonly", "yes");
        client.expect("GET a", "2");
    }

    @Test
    void aForcedShutdownWithoutSavingGivesUpTheFirstBase() {
        start();
        client.run("SET a 1", FolderTestBase.STALL, "CONFIG SET appendonly yes");
        client.send("SHUTDOWN NOSAVE FORCE");
        client.expectClosed();
        server.close();
        assertEquals(List.of(), List.of(folder.resolve("appendonlydir").toFile().list()));
    }

    @Test
    void aShutdownWritesAFirstBaseThatHasYetToStart() {
        start();
        client.run("SET a 1", FolderTestBase.STALL, "BGSAVE", "CONFIG SET appendonly yes", "DEBUG PAUSE-CRON 1");
        client.run("CONFIG SET rdb-key-save-delay 0", "INCR a");
        client.send("SHUTDOWN");
        client.expectClosed();
        start("appendonly", "yes");
        client.expect("GET a", "2");
    }

    @Test
    void theLogHoldsEveryWriteThatRanAroundAShutdown() {
        start("appendonly", "yes");
        client.sendRaw("INCR n\r\nSHUTDOWN\r\nINCR n\r\n");
        assertEquals(":1", client.read());
        server.close();
        int ran = server.takeEffects().size();
        start("appendonly", "yes");
        client.expect("GET n", Integer.toString(ran));
    }

    @Test
    void aGrownLogIsRewrittenAndFailuresAreSpacedOut() throws IOException {
        start("appendonly", "yes", "auto-aof-rewrite-min-size", "1kb");
        Path obstacle = Files.createDirectories(folder.resolve("appendonlydir/temp-appendonly.aof.base/full"));
        client.run("SET a " + "x".repeat(2000));
        TestServer.await(() -> client.info("aof_rewrites_consecutive_failures").equals("3"));
        assertEquals("err", client.info("aof_last_bgrewrite_status"));
        Files.delete(obstacle);
        Files.delete(obstacle.getParent());
        client.run("DEBUG SLEEP 0.15");
        assertEquals("3", client.info("aof_rewrites"));
        server.advanceMillis(60_000);
        TestServer.await(() -> client.info("aof_last_bgrewrite_status").equals("ok"));
        try (Stream<Path> files = Files.list(folder.resolve("appendonlydir"))) {
            assertEquals(3, files.count());
        }
        assertReloads();
    }

    @ParameterizedTest
    @CsvSource({
        "nosuch a, Unknown command 'nosuch'",
        "select 99, DB index",
        "set a, Wrong number",
        "shutdown now, no place"
    })
    void aCommandThatCannotBeReplayedStopsTheStart(String command, String cause) throws IOException {
        start();
        String[] words = command.split(" ", -1);
        Files.writeString(
                folder.resolve("appendonly.aof"),
                "*2\r\n"
                        + Arrays.stream(words)
                                .map(word -> "$" + word.length() + "\r\n" + word + "\r\n")
                                .collect(Collectors.joining()));
        String message = assertThrows(StartupException.class, () -> start("appendonly", "yes"))
                .getMessage();
        assertTrue(message.contains(cause) && message.contains("appendonly.aof at offset 0"), message);
    }

    private void start(String... settings) {
        if (server != null) {
            server.close();
        }
        server = new TestServer(Stream.concat(Stream.of("dir", folder.toString(), "save", ""), Stream.of(settings))
                .toArray(String[]::new));
        client = server.connect();
    }

    private void awaitRewrite() {
        TestServer.await(() -> client.info("aof_rewrite_in_progress").equals("0"));
        assertEquals("ok", client.info("aof_last_bgrewrite_status"));
    }

    private void assertReloads() {
        String digest = client.call("DEBUG DIGEST");
        client.run("DEBUG LOADAOF").expect("DEBUG DIGEST", digest);
    }
}
