package io.aeredis.it.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Installed;
import io.aeredis.it.Programs;
import io.aeredis.it.ServerProcess;
import io.aeredis.server.RedisServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Data moves to and from Redis by file, by DUMP and RESTORE and by MIGRATE, and files of earlier versions still open.
 */
class RdbIT {
    /** One of the two servers. */
    private record Node(int port, RespClient client) {}

    @FunctionalInterface
    private interface Transfer {
        void run(Node from, Node to) throws IOException;
    }

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void byFile(boolean fieldsExpire) throws IOException {
        movesBothWays(fieldsExpire, (from, to) -> {
            Samples.run(from.client(), "SAVE");
            Samples.run(to.client(), "DEBUG RELOAD NOSAVE");
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void byDumpAndRestore(boolean fieldsExpire) throws IOException {
        movesBothWays(fieldsExpire, (from, to) -> {
            for (String database : List.of("9", "0")) {
                Samples.run(from.client(), "SELECT " + database);
                Samples.run(to.client(), "SELECT " + database);
                for (String key : Samples.keys(from.client())) {
                    String payload = ((RespValue.Bulk) from.client().call("DUMP", key)).text();
                    long expiresAt = Math.max(((RespValue.Int) from.client().call("PEXPIRETIME", key)).value(), 0);
                    assertEquals(
                            new RespValue.Status("OK"),
                            to.client().call("RESTORE", key, Long.toString(expiresAt), payload, "ABSTTL"),
                            key);
                }
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void byMigrate(boolean fieldsExpire) throws IOException {
        movesBothWays(fieldsExpire, (from, to) -> {
            for (String database : List.of("9", "0")) {
                Samples.run(from.client(), "SELECT " + database);
                String keys = String.join(" ", Samples.keys(from.client()));
                Samples.run(from.client(), "MIGRATE 127.0.0.1 " + to.port() + "  " + database + " 60000 KEYS " + keys);
                assertEquals(List.of(), Samples.keys(from.client()));
            }
        });
    }

    @Test
    void sigtermSavesForRedisToStartOnUnlessTheSaveFails() throws IOException {
        Path file = folder.resolve("dump.rdb");
        Map<String, List<String>> expected;
        try (ServerProcess server = new ServerProcess(
                        Programs.own("redis-server"),
                        "--dir",
                        folder.toString(),
                        "--save",
                        "3600 1",
                        "--rdb-version",
                        "10");
                RespClient client = server.connect()) {
            awaitLoaded(client);
            Samples.createSmall(client);
            Files.createDirectory(file);
            server.process().destroy();
            while (!server.log().contains("Errors trying to shut down")) {
                assertTrue(server.process().isAlive(), "it ended without saving");
                LockSupport.parkNanos(5_000_000);
            }
            expected = Samples.describe(client);
            Files.delete(file);
            server.process().destroy();
            assertEquals(
                    0,
                    server.process()
                            .onExit()
                            .orTimeout(2, TimeUnit.MINUTES)
                            .join()
                            .exitValue());
        }
        try (ServerProcess redis = startRedis(Installed.program("redis-server"));
                RespClient client = redis.connect()) {
            awaitLoaded(client);
            assertEquals(expected, Samples.describe(client));
        }
    }

    @Test
    void theFixtureOfVersion11Opens() throws IOException {
        checkFixture("version-11.rdb", "REDIS0011", false);
    }

    @Test
    void theFixtureOfVersion12Opens() throws IOException {
        checkFixture("version-12.rdb", "REDIS0012", true);
    }

    private void checkFixture(String name, String magic, boolean fieldsExpire) throws IOException {
        try (RedisServer fresh = RedisServer.builder().start();
                RespClient expected = ServerProcess.connect(fresh.port())) {
            Samples.createSmall(expected);
            if (fieldsExpire) {
                Samples.expireFields(expected);
            }
            try (InputStream fixture = RdbIT.class.getResourceAsStream(name)) {
                Files.copy(fixture, folder.resolve("dump.rdb"));
            }
            assertTrue(Files.readString(folder.resolve("dump.rdb"), StandardCharsets.ISO_8859_1)
                    .startsWith(magic));
            try (RedisServer server = startAeredis("auto");
                    RespClient actual = ServerProcess.connect(server.port())) {
                assertEquals(Samples.describe(expected), Samples.describe(actual));
            }
        }
    }

    /** Each server makes the data in turn, so that each reads the other's own encodings. */
    private void movesBothWays(boolean fieldsExpire, Transfer transfer) throws IOException {
        try (ServerProcess redis =
                        startRedis(fieldsExpire ? Installed.laterRedis("7.4") : Installed.program("redis-server"));
                RedisServer aeredis = startAeredis(fieldsExpire ? "auto" : "10");
                RespClient redisClient = redis.connect();
                RespClient aeredisClient = ServerProcess.connect(aeredis.port())) {
            awaitLoaded(redisClient);
            Node theirs = new Node(redis.port(), redisClient);
            Node ours = new Node(aeredis.port(), aeredisClient);
            moves(theirs, ours, fieldsExpire, transfer);
            moves(ours, theirs, fieldsExpire, transfer);
        }
    }

    private static void moves(Node from, Node to, boolean fieldsExpire, Transfer transfer) throws IOException {
        Samples.run(from.client(), "FLUSHALL");
        Samples.run(to.client(), "FLUSHALL");
        Samples.createSmall(from.client());
        Samples.createLarge(from.client());
        if (fieldsExpire) {
            Samples.expireFields(from.client());
        }
        Map<String, List<String>> expected = Samples.describe(from.client());
        transfer.run(from, to);
        Map<String, List<String>> actual = Samples.describe(to.client());
        assertEquals(expected.keySet(), actual.keySet());
        expected.forEach((key, facts) -> assertIterableEquals(facts, actual.get(key), key));
    }

    private ServerProcess startRedis(Path program) throws IOException {
        return new ServerProcess(
                program, "--dir", folder.toString(), "--enable-debug-command", "yes", "--sanitize-dump-payload", "yes");
    }

    private RedisServer startAeredis(String rdbVersion) {
        return RedisServer.builder()
                .setting("dir", folder.toString())
                .setting("rdb-version", rdbVersion)
                .setting("enable-debug-command", "yes")
                .start();
    }

    private static void awaitLoaded(RespClient client) throws IOException {
        while (client.call("DBSIZE") instanceof RespValue.Failure) {
            LockSupport.parkNanos(5_000_000);
        }
    }
}
