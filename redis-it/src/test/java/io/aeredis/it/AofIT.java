package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AofIT {
    private static final Path OURS = Programs.own("redis-server");

    /** One key of each type, in commands that give the same data at any time. The sign # stands for a suffix. */
    private static final List<String> WRITES = List.of(
            "SET string# text PXAT 9999999999999",
            "INCRBY number# 7",
            "PFADD sketch# a b",
            "RPUSH list# a 1 b",
            "SADD set# a b",
            "SADD integers# 1 2",
            "HSET hash# f v g 1",
            "ZADD sorted# 1.5 a -inf b",
            "XADD stream# 1-1 f v",
            "XADD stream# 2-1 g w",
            "XADD stream# 3-1 h x",
            "XDEL stream# 3-1",
            "XGROUP CREATE stream# g 1-1",
            "XCLAIM stream# g c 0 1-1 TIME 5 RETRYCOUNT 3 FORCE",
            "XGROUP CREATECONSUMER stream# g idle",
            "XGROUP CREATE empty# g $ MKSTREAM",
            "SELECT 11",
            "MULTI",
            "INCR other#",
            "INCR other#",
            "EXEC",
            "SELECT 0");

    private static final List<String> READS = List.of(
            "DBSIZE",
            "GET string#",
            "PEXPIRETIME string#",
            "GET number#",
            "PFCOUNT sketch#",
            "LRANGE list# 0 -1",
            "SORT set# ALPHA",
            "SMEMBERS integers#",
            "HMGET hash# f g 0 299",
            "HLEN hash#",
            "ZRANGE sorted# 0 -1 WITHSCORES",
            "XRANGE stream# - +",
            "XINFO GROUPS stream#",
            "XPENDING stream# g",
            "TYPE empty#",
            "SELECT 11",
            "GET other#",
            "SELECT 0");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"true, yes", "true, no", "false, yes", "false, no"})
    void everyTypeMovesBothWays(boolean fromRedis, String preamble) throws IOException {
        Path redis = Installed.program("redis-server");
        List<RespValue> written;
        try (LoggedServer writer =
                new LoggedServer(fromRedis ? redis : OURS, folder, "--aof-use-rdb-preamble", preamble)) {
            if (!fromRedis) {
                writer.run("CONFIG SET rdb-version 10");
            }
            write(writer, "-base");
            for (int i = 0; i < 300; i++) {
                writer.run("RPUSH list-base " + i, "SADD set-base m" + i, "ZADD sorted-base " + i + " m" + i);
                writer.run("HSET hash-base " + i + " " + "v".repeat(i + 1), "XADD stream-base 4-" + i + " f v");
            }
            writer.run("BGREWRITEAOF");
            writer.awaitInfo("aof_rewrite_in_progress:0");
            writer.awaitInfo("aof_last_bgrewrite_status:ok");
            write(writer, "-increment");
            written = read(writer);
        }
        Path checker = fromRedis ? Programs.own("redis-check-aof") : Installed.program("redis-check-aof");
        Run check = Run.of(
                checker, folder.resolve("appendonlydir/appendonly.aof.manifest").toString());
        assertEquals(0, check.exitCode(), check.output());
        try (LoggedServer reader = new LoggedServer(fromRedis ? OURS : redis, folder)) {
            assertEquals(written, read(reader));
        }
    }

    /** The folder was written by version 0.1 from {@link #WRITES}, with a rewrite between the two rounds. */
    @Test
    void aFolderOfTheFirstVersionStillOpens(@TempDir Path fresh) throws IOException, URISyntaxException {
        Path copy = Files.createDirectory(folder.resolve("appendonlydir"));
        try (Stream<Path> files =
                Files.list(Path.of(AofIT.class.getResource("/aof-0.1").toURI()))) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(file.getFileName()));
            }
        }
        try (LoggedServer old = new LoggedServer(OURS, folder);
                LoggedServer current = new LoggedServer(OURS, fresh)) {
            write(current, "-base");
            write(current, "-increment");
            assertEquals(read(current), read(old));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"always", "everysec"})
    void aFileThatCannotGrowStopsWritesUntilItCan(String policy) throws IOException {
        Path prlimit = Installed.program("prlimit");
        Path increment = folder.resolve("appendonlydir/appendonly.aof.1.incr.aof");
        try (LoggedServer server = new LoggedServer(OURS, folder, "--appendfsync", policy);
                RespClient unlucky = server.server.connect()) {
            String pid = "--pid=" + server.server.process().pid();
            server.run("SET a " + "x".repeat(50_000));
            long size = Files.size(increment);
            assertEquals(0, Run.of(prlimit, pid, "--fsize=" + (size + 10) + ":").exitCode());
            assertThrows(IOException.class, () -> unlucky.call("INCR", "n"));
            assertEquals(
                    new RespValue.Failure("MISCONF Errors writing to the AOF file: File too large"),
                    server.call("INCR n"));
            server.run("GET a");
            assertEquals(0, Run.of(prlimit, pid, "--fsize=unlimited:").exitCode());
            server.awaitInfo("aof_last_write_status:ok");
            server.run("INCR n");
        }
        try (LoggedServer server = new LoggedServer(OURS, folder, "--aof-load-truncated", "no")) {
            assertEquals(new RespValue.Bulk("2"), server.call("GET n"));
        }
    }

    private static void write(LoggedServer server, String suffix) throws IOException {
        for (String command : WRITES) {
            server.run(command.replace("#", suffix));
        }
    }

    private static List<RespValue> read(LoggedServer server) throws IOException {
        List<RespValue> replies = new ArrayList<>();
        for (String suffix : List.of("-base", "-increment")) {
            for (String command : READS) {
                replies.add(server.call(command.replace("#", suffix)));
            }
        }
        return replies;
    }
}
