package io.aeredis.server.feature.dump;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.Writes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DumpCommandsTest extends CommandTestBase {
    private static final long NOW = TestServer.START_MILLIS;

    private final TestServer target = new TestServer();
    private final TestClient remote = target.connect();
    private final String migrate = "MIGRATE 127.0.0.1 " + target.port() + " ";

    @AfterEach
    void stopTarget() {
        target.close();
    }

    @Test
    void everyKindOfValueComesBack() {
        Writes.pipeline(client, Writes.create("0", false));
        Writes.pipeline(client, Writes.create("1", true));
        String digest = client.run("PERSIST s0", "PERSIST s1").call("DEBUG DIGEST");
        for (String key : client.sorted("KEYS *")) {
            client.run("RESTORE " + key + " 0 " + Writes.dump(client, key) + " REPLACE");
        }
        client.expect("DEBUG DIGEST", digest).expect("DUMP missing", "nil");
    }

    @Test
    void restoreTakesTimesAndPropagatesThemAsAbsolute() {
        String payload = Writes.dump(client.run("SET a v"), "a");
        expectEffects(
                "RESTORE b 500 " + payload + " IDLETIME 70",
                "RESTORE b " + (NOW + 500) + " " + client.call("DUMP a") + " IDLETIME 70 ABSTTL");
        client.expect("OBJECT IDLETIME b", ":70").expect("PTTL b", ":500");
        client.run("RESTORE c " + (NOW + 9) + " " + payload + " ABSTTL FREQ 3").expect("PTTL c", ":9");
        expectEffects("RESTORE c 1 " + payload + " ABSTTL REPLACE", "DEL c");
        expectEffects("RESTORE c 1 " + payload + " ABSTTL");
        client.run("CONFIG SET lazyfree-lazy-server-del yes");
        expectEffects("RESTORE b 1 " + payload + " ABSTTL REPLACE", "UNLINK b");
        assertTrue(client.call("DEBUG OBJECT a").contains(" serializedlength:2 "));
    }

    @Test
    void aRefusedRestoreChangesNothing() {
        String payload = Writes.dump(client.run("SET a v"), "a");
        client.expect("RESTORE a 0 " + payload, "-BUSYKEY Target key name already exists.")
                .expect("RESTORE a 0 nonsense REPLACE", "-ERR DUMP payload version or checksum are wrong")
                .expect("RESTORE a -1 " + payload + " REPLACE", "-ERR Invalid TTL value, must be >= 0")
                .expect(
                        "RESTORE a " + Long.MAX_VALUE + " " + payload + " REPLACE",
                        "-ERR invalid expire time in 'restore' command")
                .expect("RESTORE a 0 x IDLETIME -1", "-ERR Invalid IDLETIME value, must be >= 0")
                .expect("RESTORE a 0 x FREQ 256", "-ERR Invalid FREQ value, must be >= 0 and <= 255")
                .expect("RESTORE a 0 x FREQ 1 IDLETIME 1", SYNTAX_ERROR)
                .expect("GET a", "v");
    }

    @Test
    void migrateRemovesOnlyWhatHasArrived() {
        client.run("MSET a 1 b 2 c 3", "PEXPIRE a 700");
        remote.run("SELECT 2", "SET b theirs");
        server.takeEffects();
        client.expect(
                migrate + "\"\" 2 30000 KEYS a missing b c",
                "-ERR Target instance replied with error: BUSYKEY Target key name already exists.");
        assertEquals(List.of("DEL a c"), server.takeEffects());
        remote.expect("MGET a b c", "[1, theirs, 3]").expect("PTTL a", ":700");
        expectEffects(migrate + "b 2 30000 COPY REPLACE");
        remote.expect("GET b", "2");
        client.expect("KEYS *", "[b]").expect(migrate + "a 2 30000", "+NOKEY");
        client.expect(migrate + "b 99 30000", "-ERR Target instance replied with error: ERR DB index is out of range");
        remote.run("SELECT 0").expect("DBSIZE", ":0");
    }

    @Test
    void migrateAuthenticates() {
        remote.run("CONFIG SET requirepass keys");
        client.run("MSET a 1 b 2");
        assertTrue(client.call(migrate + "a 0 30000").contains("NOAUTH"));
        assertTrue(client.call(migrate + "a 0 30000 AUTH wrong").contains("WRONGPASS"));
        client.expect(migrate + "a 0 30000 AUTH keys", "+OK").expect(migrate + "b 0 30000 AUTH2 default keys", "+OK");
        client.expect("COMMAND GETKEYS " + migrate + "a 0 1 AUTH keys COPY", "[a]");
        client.expect("COMMAND GETKEYS " + migrate + "\"\" 0 1 AUTH2 keys keys KEYS keys b", "[keys, b]");
    }

    @Test
    void aConnectionIsKeptForAWhileAndReplacedIfItBroke() {
        client.run("MSET a 1 b 2 c 3", migrate + "a 0 30000", migrate + "b 0 30000");
        remote.expect("CLIENT KILL SKIPME yes", ":1");
        client.expect(migrate + "c 0 30000", "+OK");
        assertEquals("1", client.info("migrate_cached_sockets"));
        server.advanceMillis(10_001);
        TestServer.await(() -> client.info("migrate_cached_sockets").equals("0"));
    }

    @Test
    void aTargetThatDoesNotAnswerLosesNothing() throws IOException {
        client.run("SET a 1");
        try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            client.expect(
                    "MIGRATE 127.0.0.1 " + silent.getLocalPort() + " a 0 200",
                    "-IOERR error or timeout reading to target instance");
        }
        client.expect("MIGRATE 127.0.0.1 noport a 0 200", "-IOERR error or timeout connecting to the client")
                .expect("GET a", "1");
    }
}
