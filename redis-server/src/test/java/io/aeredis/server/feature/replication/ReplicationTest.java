package io.aeredis.server.feature.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.spi.Replication;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class ReplicationTest extends GroupTestBase {
    @Test
    void everyWayOfAFullSyncCopiesTheDataAndIsFollowedByTheStream() {
        Node master = start();
        master.client().run("DEBUG POPULATE 20000", "HSET h f v", "HEXPIRE h 99 FIELDS 1 f", "SELECT 3");
        for (String diskless : List.of("yes", "no")) {
            for (String load : List.of("disabled", "on-empty-db", "swapdb")) {
                master.client().run("CONFIG SET repl-diskless-sync " + diskless, "INCR n");
                Node replica = start("repl-diskless-load", load);
                replica.client().run(load.equals("on-empty-db") ? "PING" : "SET old data");
                replica.follow(master);
                master.client().run("INCR n", "XADD x MAXLEN ~ 1 * f v");
                replica.catchUp(master).assertSameData(master);
            }
        }
    }

    @Test
    void aChainResumesAfterALostLinkAndAfterAPromotion() {
        Node master = start();
        Node middle = start().follow(master);
        master.client().run("SELECT 4", "INCR n");
        Node last = start().follow(middle.catchUp(master));
        master.client().run("MULTI", "CLIENT KILL TYPE replica", "INCR n", "EXEC");
        last.catchUp(master).assertSameData(master);
        master.assertSyncs(1, 1);

        middle.client().run("REPLICAOF NO ONE", "SET promoted yes");
        master.follow(middle).assertSameData(last.catchUp(middle));
        middle.assertSyncs(1, 2);
    }

    @Test
    void aFormerMasterWithWritesOfItsOwnGetsAFullCopy() {
        Node master = start();
        Node replica = start().follow(master);
        replica.client().run("REPLICAOF NO ONE", "SET kept " + "v".repeat(200));
        master.client().run("SET lost v");
        master.follow(replica).client().expect("KEYS *", "[kept]");
        replica.assertSyncs(1, 0);
    }

    @Test
    void aReplicaResumesAfterARestartFromItsSnapshot() {
        Node master = start();
        Node replica = startIn("replica").follow(master);
        master.client().run("SELECT 2", "INCR n");
        replica.catchUp(master).client().run("SAVE");
        replica.server().close();
        master.client().run("INCR n");
        startIn("replica", "replicaof", "127.0.0.1 " + master.server().port())
                .catchUp(master)
                .assertSameData(master);
        master.assertSyncs(1, 1);
    }

    @Test
    void aReplicaHidesWhatHasExpiredFromEveryoneButItsMaster() {
        Node master = start();
        Node replica = start().follow(master);
        master.client().run("SET n 1 PX 50", "HSET h a 1 b 2", "HPEXPIRE h 50 FIELDS 1 a");
        replica.catchUp(master).server().advanceMillis(100);
        replica.client()
                .expect("GET n", "nil")
                .expect("DBSIZE", ":2")
                .expect("HGET h a", "nil")
                .expect("HMGET h a b", "[nil, 2]")
                .expect("HGETALL h", "[b, 2]")
                .expect("HSCAN h 0", "[0, [b, 2]]")
                .expect("HRANDFIELD h -2", "[b, b]")
                .expect("HTTL h FIELDS 2 a b", "[:-2, :-1]");
        master.client().run("INCR n", "PERSIST n", "HINCRBY h a 1", "HPERSIST h FIELDS 1 a");
        replica.catchUp(master).client().expect("GET n", "2").expect("HGET h a", "2");
    }

    @Test
    void aWritableReplicaExpiresItsOwnKeysAndPassesNoneOn() {
        Node master = start();
        Node replica = start().follow(master);
        replica.client().expect("SET k v", "-READONLY You can't write against a read only replica.");
        replica.client().run("CONFIG SET replica-read-only no", "SET k v PX 50");
        replica.catchUp(master).server().advanceMillis(100);
        replica.awaitInfo("expired_keys", "1");
    }

    @Test
    void messagesReachReplicasButNotTheLog() {
        Node master = start();
        TestClient subscriber = start().follow(master).client().run("SUBSCRIBE news");
        master.client().run("MULTI", "PUBLISH news hello", "SET k v", "EXEC");
        assertEquals("[message, news, hello]", subscriber.read());
        assertEquals(List.of("SET k v"), master.server().takeEffects());
    }

    @Test
    void waitsCountWhoHasAppliedAndWhoHasSynced() {
        Node master = start("appendonly", "yes", "appendfsync", "always");
        Node replica = start("appendonly", "yes", "appendfsync", "always").follow(master);
        master.client()
                .run("INCR n")
                .expect("WAIT 1 0", ":1")
                .expect("WAIT 2 10", ":1")
                .expect("WAITAOF 1 1 0", "[:1, :1]");
        replica.client().run("CONFIG SET appendfsync no");
        master.client()
                .run("CONFIG SET appendfsync no", "INCR n")
                .expect("WAIT 1 0", ":1")
                .expect("WAITAOF 1 1 10", "[:0, :0]");
    }

    @Test
    void failoverSwapsRolesAndDismissesBlockedClients() {
        Node master = start();
        Node replica = start().follow(master);
        TestClient blocked = master.server().connect();
        blocked.send("BLPOP list 0");
        master.awaitInfo("blocked_clients", "1");
        master.client().run("INCR n", "FAILOVER");
        assertTrue(blocked.read().startsWith("-UNBLOCKED"));
        replica.awaitInfo("role", "master");
        replica.client().expect("INCR n", ":2");
        master.catchUp(replica).assertSameData(replica);
        replica.assertSyncs(0, 1);
    }

    @Test
    void writesNeedGoodReplicasAndReadsALiveLinkIfSoSet() {
        Node master = start("min-replicas-to-write", "1", "requirepass", "secret");
        master.client().run("AUTH secret").expect("SET k v", "-NOREPLICAS Not enough good replicas to write.");
        Node replica = start("replica-serve-stale-data", "no", "masterauth", "wrong");
        replica.client().run("REPLICAOF 127.0.0.1 " + master.server().port());
        replica.awaitLog("Unable to AUTH to MASTER");
        assertTrue(replica.client().call("GET k").startsWith("-MASTERDOWN"));
        replica.client().run("CONFIG SET masterauth secret");
        replica.catchUp(master);
        master.client().run("SET k v");
        replica.catchUp(master).client().expect("GET k", "v");
    }

    @Test
    void aCommandThatCannotBeAppliedIsLoggedAndCounted() {
        Node master = start();
        Node replica = start().follow(master);
        master.client()
                .run(
                        "SET k text",
                        "DEBUG REPLICATE nonsense",
                        "MULTI",
                        "DEBUG REPLICATE incr k",
                        "SET after v",
                        "EXEC");
        replica.catchUp(master).assertSameData(master);
        assertEquals("2", replica.client().info("unexpected_error_replies"));
        replica.awaitLog("not an integer");
    }

    @Test
    void logLinesCarryTheLetterOfTheRole() throws IOException {
        Node master = start();
        Path file = folder.resolve("node.log");
        Node node = start("logfile", file.toString());
        node.follow(master).client().run("REPLICAOF NO ONE");
        assertEquals("M", roleOfLine(file, "Ready to accept connections"));
        assertEquals("S", roleOfLine(file, "Connecting to MASTER"));
        assertEquals("M", roleOfLine(file, "MASTER MODE enabled"));

        Path other = folder.resolve("replica.log");
        start(
                "logfile",
                other.toString(),
                "replicaof",
                "127.0.0.1 " + master.server().port());
        assertEquals("S", roleOfLine(other, "Server initialized"));
    }

    private static String roleOfLine(Path log, String part) throws IOException {
        return Files.readAllLines(log).stream()
                .filter(line -> line.contains(part))
                .findFirst()
                .orElseThrow()
                .replaceFirst("^\\d+:(.) .*", "$1");
    }

    @Test
    void eachEndShowsTheRateOfItsReplicationTraffic() {
        Node master = start();
        Node replica = start().follow(master);
        TestServer.await(() -> {
            master.client().run("SET k " + "v".repeat(10_000));
            return Double.parseDouble(master.client().info("instantaneous_output_repl_kbps")) > 0
                    && Double.parseDouble(replica.client().info("instantaneous_input_repl_kbps")) > 0;
        });
        assertEquals("0.00", master.client().info("instantaneous_input_repl_kbps"));
        String stats = replica.client().call("INFO stats").replaceAll(":.*\r\n", " ");
        assertTrue(
                stats.contains("instantaneous_output_kbps instantaneous_input_repl_kbps"
                        + " instantaneous_output_repl_kbps rejected_connections"),
                stats);
    }

    @Test
    void aClusterCanTakeTheRolesOver() {
        Node master = start();
        Node replica = start();
        List<Boolean> changes = new CopyOnWriteArrayList<>();
        Replication replication = replica.server().inside(context -> {
            Replication service = context.services().get(Replication.class);
            service.reserveForCluster();
            service.onRoleChange(() -> changes.add(service.isReplica()));
            service.follow(new Replication.Address("127.0.0.1", master.server().port()));
            return service;
        });
        replica.catchUp(master).client().expect("REPLICAOF NO ONE", "-ERR REPLICAOF not allowed in cluster mode.");
        master.assertSyncs(1, 0);
        replica.server().inside(context -> {
            replication.becomeMaster();
            return replication.link();
        });
        assertEquals(List.of(true, false), changes);
    }
}
