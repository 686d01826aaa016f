package io.aeredis.it.sentinel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Installed;
import io.aeredis.it.Programs;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** bin/redis-sentinel with real servers, on its own and beside the installed redis-sentinel. */
class SentinelIT {
    private static final Path OWN = Programs.own("redis-sentinel");

    @TempDir
    Path folder;

    private final List<AutoCloseable> started = new ArrayList<>();

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable process : started) {
            process.close();
        }
    }

    @Test
    void writesResumeAfterTheMasterIsKilled() throws IOException {
        List<ServerProcess> servers = servers(Programs.own("redis-server"), 2);
        List<SentinelProcess> sentinels = sentinels(servers, 2, OWN, OWN, OWN);
        try (RespClient client = servers.get(0).connect()) {
            client.call("SET", "before", "kept");
            assertEquals(new RespValue.Int(1), client.call("WAIT", "1", "60000"));
        }

        servers.get(0).process().destroyForcibly().onExit().join();
        SentinelProcess.await(
                "a write is taken",
                () -> SentinelProcess.ask(sentinels.get(0).masterPort(), "SET after 1")
                        .equals("OK"));

        assertEquals("kept 1", SentinelProcess.ask(servers.get(1).port(), "MGET before after"));
        awaitMaster(sentinels, servers.get(1));
    }

    /**
     * The follower's quorum cannot be reached, so it never stands for election; the leader needs its word and its vote.
     */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void sharesAQuorumWithRedis(boolean ownLeads) throws IOException {
        Path redis = Installed.program("redis-sentinel");
        List<ServerProcess> servers = servers(Installed.program("redis-server"), 2);
        List<SentinelProcess> sentinels = sentinels(servers, 2, ownLeads ? OWN : redis, ownLeads ? redis : OWN);
        SentinelProcess leader = sentinels.get(0);
        SentinelProcess follower = sentinels.get(1);
        assertEquals("OK", follower.ask("SENTINEL SET main quorum 3"));
        for (String question :
                List.of("SENTINEL MASTER main", "SENTINEL REPLICAS main", "SENTINEL SENTINELS main", "HELLO 2")) {
            assertEquals(fieldNames(leader.ask(question)), fieldNames(follower.ask(question)), question);
        }

        servers.get(0).process().destroyForcibly();
        awaitMaster(sentinels, servers.get(1));
        assertTrue(leader.log().contains("+elected-leader"), leader.log());
        assertTrue(follower.log().contains("+vote-for-leader " + leader.ask("SENTINEL MYID")), follower.log());

        // Each kind carries on from the file that the other has written, and then from its own.
        SentinelProcess own = ownLeads ? leader : follower;
        String state = lastingState(own);
        for (Path program : List.of(OWN, redis, OWN)) {
            own.start(program);
            own.awaitReady();
            assertEquals(state, lastingState(own));
        }
        assertTrue(
                Files.readString(own.file)
                        .contains("# The master\nsentinel monitor main 127.0.0.1 "
                                + servers.get(1).port()),
                Files.readString(own.file));
    }

    @Test
    void offersOnlyWhatASentinelDoes() throws IOException {
        ServerProcess master = keep(new ServerProcess(Programs.own("redis-server"), "--requirepass", "a b"));
        Path script = Files.writeString(
                folder.resolve("notify"),
                "#!/bin/sh\n[ \"$1\" = +set ] || exit 0\necho \"$2\" >> told\n"
                        + "[ -e retried ] || { : > retried; exit 1; }\n");
        assertTrue(script.toFile().setExecutable(true));
        SentinelProcess sentinel = keep(new SentinelProcess(
                folder,
                master.port(),
                1,
                "sentinel notification-script main " + script,
                "sentinel auth-pass main \"a b\"",
                "appendonly yes",
                "save 1 0"));
        Files.writeString(sentinel.folder.resolve("dump.rdb"), "not to be read");
        sentinel.start(OWN);
        sentinel.awaitReady();

        assertTrue(
                sentinel.log().matches("(?s)\\d+:X .*Running mode=sentinel, port=" + sentinel.port + ".*"),
                sentinel.log());
        assertEquals("sentinel main", sentinel.ask("ROLE"));
        assertTrue(sentinel.ask("INFO server").contains("redis_mode:sentinel"));
        assertEquals(
                List.of("# Server", "# Clients", "# Stats", "# CPU", "# Sentinel"),
                sentinel.ask("INFO everything")
                        .lines()
                        .filter(line -> line.startsWith("#"))
                        .toList());
        assertTrue(sentinel.ask("SET a b").startsWith("ERR unknown command"));
        assertEquals("ERR Only HELLO messages are accepted by Sentinel instances.", sentinel.ask("PUBLISH a b"));
        assertEquals("NOGOODSLAVE No suitable replica to promote", sentinel.ask("SENTINEL FAILOVER main"));
        assertEquals(
                "ERR Invalid argument '0' for SENTINEL SET 'parallel-syncs'",
                sentinel.ask("SENTINEL SET main quorum 7 parallel-syncs 0"));
        assertTrue(sentinel.ask("SENTINEL SET main notification-script " + script)
                .contains("denied for security reasons"));
        SentinelProcess.await(
                "it has logged in",
                () -> sentinel.ask("SENTINEL MASTER main").matches(".* flags master .* quorum 1 .*"));

        assertEquals("OK", sentinel.ask("SENTINEL DEBUG script-retry-delay 1"));
        String event = "master main 127.0.0.1 " + master.port() + " quorum 2";
        try (RespClient subscriber = ServerProcess.connect(sentinel.port)) {
            subscriber.call("SUBSCRIBE", "+set");
            assertEquals("OK", sentinel.ask("SENTINEL SET main quorum 2"));
            assertEquals("message +set " + event, SentinelProcess.show(subscriber.read()));
        }
        SentinelProcess.await(
                "the script has run twice",
                () -> Files.readAllLines(sentinel.folder.resolve("told")).equals(List.of(event, event)));
        assertTrue(Files.readString(sentinel.file).contains("sentinel auth-pass main \"a b\"\n"));
        assertFalse(Files.exists(sentinel.folder.resolve("appendonlydir")));
    }

    private static String lastingState(SentinelProcess sentinel) throws IOException {
        return sentinel.ask("SENTINEL MYID")
                + sentinel.masterPort()
                + sentinel.ask("SENTINEL MASTER main").replaceFirst(".* config-epoch", "");
    }

    private static List<String> fieldNames(String reply) {
        String[] words = reply.split(" ", -1);
        return IntStream.range(0, words.length / 2)
                .mapToObj(pair -> words[2 * pair])
                .toList();
    }

    private static void awaitMaster(List<SentinelProcess> sentinels, ServerProcess master) {
        for (SentinelProcess sentinel : sentinels) {
            SentinelProcess.await(
                    "all have switched",
                    () -> sentinel.ask("SENTINEL MASTER main").contains(" port " + master.port() + " "));
        }
    }

    /** The first is the master of the others. */
    private List<ServerProcess> servers(Path program, int count) throws IOException {
        List<ServerProcess> servers =
                new ArrayList<>(List.of(keep(new ServerProcess(program, "--repl-diskless-sync-delay", "0"))));
        while (servers.size() < count) {
            ServerProcess replica = keep(new ServerProcess(
                    program,
                    "--replicaof",
                    "127.0.0.1",
                    Integer.toString(servers.get(0).port())));
            SentinelProcess.await(
                    "the replica is linked",
                    () -> SentinelProcess.ask(replica.port(), "ROLE").contains("connected"));
            servers.add(replica);
        }
        return servers;
    }

    private List<SentinelProcess> sentinels(List<ServerProcess> servers, int quorum, Path... programs)
            throws IOException {
        List<SentinelProcess> sentinels = new ArrayList<>();
        for (Path program : programs) {
            SentinelProcess sentinel =
                    keep(new SentinelProcess(folder, servers.get(0).port(), quorum));
            sentinel.start(program);
            sentinels.add(sentinel);
        }
        for (SentinelProcess sentinel : sentinels) {
            sentinel.awaitReady();
            sentinel.awaitGroup(servers.size() - 1, programs.length - 1);
        }
        return sentinels;
    }

    private <T extends AutoCloseable> T keep(T process) {
        started.add(process);
        return process;
    }
}
