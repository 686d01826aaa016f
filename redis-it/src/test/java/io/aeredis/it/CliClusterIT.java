package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bundled redis-cli takes a cluster of Redis's servers through its life, and Redis's client is the judge. */
class CliClusterIT {
    private static final int KEYS = 300;

    private final List<ServerProcess> nodes = new ArrayList<>();

    @AfterEach
    void stopNodes() throws IOException {
        for (ServerProcess node : nodes) {
            node.close();
        }
    }

    @Test
    void noKeyIsLostFromCreationToRemoval() throws IOException {
        startNodes(5);
        assertEquals(1, own("", "--cluster create " + at(0) + " " + at(1)).exitCode());
        succeed("yes\r\n", "create " + at(0) + " " + at(1) + " " + at(2), "Master[1] -> Slots 5461 - 10922");
        assertReady(3);
        settle(3);
        assertEquals(
                KEYS,
                own(forEachKey("set k%d v\n"), "-c -p " + nodes.get(0).port())
                        .output()
                        .lines()
                        .filter("OK"::equals)
                        .count());

        succeed("", "add-node " + at(3) + " " + at(0), "[OK] New node added correctly.");
        assertReady(4);
        settle(4);
        succeed("60\n" + id(3) + "\nall\nyes\n", "reshard " + at(0), "Moving slot 5461 from " + at(1) + " to " + at(3));
        settle(4);
        for (String command : List.of("check %s", "call %s dbsize", "rebalance %s --cluster-simulate")) {
            String arguments = "--cluster " + command.formatted(at(0));
            assertEquals(judge(arguments), own("", arguments));
        }

        // The key "b" is in slot 3300, and its migration stops halfway.
        call(0, "MSET", "{b}1", "v", "{b}2", "v");
        call(1, "CLUSTER", "SETSLOT", "3300", "IMPORTING", id(0));
        call(0, "CLUSTER", "SETSLOT", "3300", "MIGRATING", id(1));
        call(0, "MIGRATE", "127.0.0.1", Integer.toString(nodes.get(1).port()), "{b}1", "0", "60000");
        assertEquals(
                new Run(0, "-> Redirected to slot [3300] located at " + at(1) + "\nv\n"),
                own("get {b}1\n", "-c -p " + nodes.get(0).port()));
        assertEquals(judge("--cluster check " + at(0)), own("", "--cluster check " + at(0)));
        succeed("", "fix " + at(0), ">>> Fixing open slot 3300");
        settle(4);

        assertEquals(1, own("", "--cluster del-node " + at(0) + " " + id(3)).exitCode());
        succeed("", "rebalance " + at(0) + " --cluster-weight " + id(3).substring(0, 10) + "=0", "Total weight = 3.00");
        succeed("", "del-node " + at(0) + " " + id(3), "CLUSTER RESET SOFT");
        settle(3);
        succeed(
                "",
                "add-node " + at(4) + " " + at(0) + " --cluster-slave --cluster-master-id " + id(2),
                "replica of " + at(2));
        refuse(
                "add-node " + at(3) + " " + at(0) + " --cluster-slave --cluster-master-id " + id(4),
                "No such master ID");
        assertTrue(call(3, "CLUSTER", "INFO").contains("known_nodes:1\r"));
        succeed("", "info " + at(0), "[OK] " + (KEYS + 2) + " keys in ");
        assertEquals(
                KEYS,
                own(forEachKey("get k%d\n"), "-c -p " + nodes.get(0).port())
                        .output()
                        .lines()
                        .filter("v"::equals)
                        .count());
    }

    @Test
    void importsAServerAndBacksUpEveryMaster(@TempDir Path folder) throws IOException {
        startNodes(3);
        succeed("yes\n", "create " + at(0) + " " + at(1) + " " + at(2), "All 16384 slots covered");
        nodes.add(new ServerProcess(Programs.own("redis-server"), "--requirepass", "pw", "--rdb-version", "10"));
        String source = "-a pw --no-auth-warning -p " + nodes.get(3).port();
        own(forEachKey("set k%d v\n") + "select 1\nset elsewhere v\n", source);
        String from = "import " + at(0) + " --cluster-from ";

        refuse("import " + at(0), "'--cluster-from' is required");
        refuse(from + at(1), "should not be a cluster node");
        refuse(from + at(3), "NOAUTH");
        succeed("pw\n", from + at(3) + " --cluster-from-askpass --cluster-copy", "keys in other databases");
        refuse(from + at(3) + " --cluster-from-pass pw", "BUSYKEY");
        assertEquals(new Run(0, KEYS + "\n"), own("", source + " dbsize"));
        succeed("", from + at(3) + " --cluster-from-user default --cluster-from-pass pw --cluster-replace", ": OK");
        assertEquals(new Run(0, "0\n"), own("", source + " dbsize"));
        succeed("", "info " + at(0), "[OK] " + KEYS + " keys in 3 masters");

        refuse("backup " + at(0) + " " + folder.resolve("none"), "does not exist");
        succeed("", "backup " + at(0) + " " + folder, "[OK] Backup created");
        int saved = 0;
        for (int i = 0; i < 3; i++) {
            Path file = folder.resolve("redis-node-" + at(i).replace(':', '-') + "-" + id(i) + ".rdb");
            String report = Run.of(Installed.program("redis-check-rdb"), file.toString())
                    .output();
            saved += Integer.parseInt(report.replaceFirst("(?s).* (\\d+) keys read.*", "$1"));
        }
        assertEquals(KEYS, saved);
        Path theirs = Files.createDirectory(folder.resolve("theirs"));
        judge("--cluster backup " + at(0) + " " + theirs);
        assertEquals(
                Files.readString(theirs.resolve("nodes.json")),
                Files.readString(folder.resolve("nodes.json")).strip());

        nodes.get(2).process().destroyForcibly().onExit().join();
        refuse("backup " + at(0) + " " + folder, "may lack keys");
    }

    private void startNodes(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            nodes.add(new ServerProcess(
                    Installed.program("redis-server"),
                    "--cluster-enabled",
                    "yes",
                    "--cluster-port",
                    Integer.toString(ServerProcess.freePort()),
                    "--cluster-node-timeout",
                    "5000",
                    "--cluster-allow-replica-migration",
                    "no",
                    "--repl-diskless-sync-delay",
                    "0"));
        }
    }

    private void refuse(String arguments, String expected) throws IOException {
        Run run = own("", "--cluster " + arguments);
        assertTrue(run.exitCode() == 1 && run.output().contains(expected), run.output());
    }

    private void succeed(String input, String arguments, String expected) throws IOException {
        Run run = own(input, "--cluster " + arguments);
        assertTrue(run.exitCode() == 0 && run.output().contains(expected), run.output());
    }

    /** Holds as soon as the client has returned, so that a script can go on. */
    private void assertReady(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            assertTrue(call(i, "CLUSTER", "INFO").contains("cluster_state:ok"), "node " + i + " is down");
            for (int other = 0; other < count; other++) {
                assertTrue(call(i, "CLUSTER", "NODES").contains(id(other)), i + " does not know " + other);
            }
        }
    }

    /** Waits until the first nodes all know each other, and are sound. */
    private void settle(int count) throws IOException {
        long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
        for (int i = 0; i < count; i++) {
            while (!call(i, "CLUSTER", "INFO").matches("(?s).*state:ok.*known_nodes:" + count + "\r.*")
                    || call(i, "CLUSTER", "NODES").contains("handshake")
                    || judge("--cluster check " + at(i)).exitCode() != 0) {
                assertTrue(System.nanoTime() < deadline, call(i, "CLUSTER", "NODES"));
                LockSupport.parkNanos(50_000_000);
            }
        }
    }

    private String call(int node, String... command) throws IOException {
        try (RespClient client = nodes.get(node).connect()) {
            RespValue reply = client.call(command);
            assertFalse(reply instanceof RespValue.Failure, reply.toString());
            return reply instanceof RespValue.Bulk bulk ? bulk.text() : "";
        }
    }

    private String id(int node) throws IOException {
        return call(node, "CLUSTER", "MYID");
    }

    private String at(int node) {
        return "127.0.0.1:" + nodes.get(node).port();
    }

    private static String forEachKey(String line) {
        return IntStream.range(0, KEYS).mapToObj(line::formatted).collect(Collectors.joining());
    }

    private static Run own(String input, String arguments) throws IOException {
        return Run.of(Programs.own("redis-cli"), List.of(arguments.split(" ", -1)), input);
    }

    /** Redis's client would colour even piped output under some terminals. */
    private static Run judge(String arguments) throws IOException {
        return Run.of(Path.of("env"), ("TERM=dumb " + Installed.program("redis-cli") + " " + arguments).split(" ", -1));
    }
}
