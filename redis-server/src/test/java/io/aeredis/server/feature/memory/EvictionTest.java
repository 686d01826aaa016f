package io.aeredis.server.feature.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.MemoryLimit;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvictionTest extends CommandTestBase {
    private static final String OOM = "-OOM command not allowed when used memory > 'maxmemory'.";
    private static final String VALUE = "v".repeat(100);

    @Test
    void refusesOnlyWhatAddsMemory() {
        client.run("SET a 1", "SET b 2", "CONFIG SET maxmemory 1").expect("SET c 3", OOM);
        client.run("GET a", "DEL a", "EXPIRE b 10", "MULTI")
                .expect("GET b", OOM)
                .run("DISCARD");
        client.run("CONFIG SET maxmemory 0", "MULTI", "SET c 3");
        server.connect().run("CONFIG SET maxmemory 1");
        client.expect("EXEC", "-EXECABORT Transaction discarded because of: " + OOM.substring(1));
    }

    @Test
    void everyPolicyHoldsTheLimit() {
        for (Policy policy : EnumSet.complementOf(EnumSet.of(Policy.NOEVICTION))) {
            String name = policy.name().replace('_', '-');
            client.run(
                    "FLUSHALL",
                    "CONFIG SET maxmemory 0 maxmemory-eviction-tenacity 100 maxmemory-policy " + name,
                    "DEBUG POPULATE 100 lasting");
            long limit = number("used_memory") + 20_000;
            client.run("CONFIG SET maxmemory " + limit, "CONFIG RESETSTAT");
            fill("key", 400, " EX 1000");
            assertTrue(number("used_memory") <= limit, name);
            // The reply to KEYS takes memory too, and must evict nothing between the two counts.
            client.run("CONFIG SET maxmemory 0");
            assertEquals(500, count("*") + number("evicted_keys"), name);
            assertEquals(
                    policy.isExpiringOnly(),
                    count("lasting*") == 100 && number("evicted_keys") > 0 && onlyExpiringCanGo(),
                    name);
        }
    }

    @Test
    void leastRecentlyUsedKeysGoFirst() {
        client.run("CONFIG SET maxmemory-policy allkeys-lru", "DEBUG POPULATE 10000 cold 100");
        server.advanceMillis(10_000);
        client.run("DEBUG POPULATE 10000 hot 100");
        evictAFifth();
        assertTrue(count("hot*") > 9900 && count("cold*") < 7000);
    }

    @Test
    void leastFrequentlyUsedKeysGoFirst() {
        client.run("CONFIG SET maxmemory-policy allkeys-lfu");
        fill("cold", 2500, "");
        fill("hot", 2500, "");
        fill("hot", 2500, "");
        evictAFifth();
        assertTrue(count("hot*") > 2450 && count("cold*") < 2000);
    }

    @Test
    void keysThatExpireSoonestGoFirst() {
        client.run("CONFIG SET maxmemory-policy volatile-ttl");
        fill("soon", 2500, " EX 100");
        fill("late", 2500, " EX 1000");
        evictAFifth();
        assertTrue(count("late*") > 2450 && count("soon*") < 2000);
    }

    @Test
    void anEvictionIsPropagatedAndBreaksAWatch() {
        client.run("SET a 1", "WATCH a", "CONFIG SET maxmemory-policy allkeys-random lazyfree-lazy-eviction yes");
        server.takeEffects();
        client.run("CONFIG SET maxmemory 1", "CONFIG SET maxmemory 0", "MULTI", "SET b 1", "EXEC");
        assertEquals(List.of("UNLINK a"), server.takeEffects());
    }

    @Test
    void anEvictionIsToldToATrackingClientBeforeItsNextReply() {
        client.run("HELLO 3", "CLIENT TRACKING on", "SET a 1 EX 100", "GET a");
        client.run("CONFIG SET maxmemory-policy volatile-random maxmemory " + (number("used_memory") + 100_000));
        client.sendRaw("SETBIT big 8000000 1\r\nEXISTS a\r\n");
        assertEquals(
                List.of(":0", ">[invalidate, [a]]", ":0"),
                Stream.generate(client::read).limit(3).toList());
    }

    @Test
    void aReplicaAndAPausedServerDoNotEvict() {
        client.run("SET a 1", "CONFIG SET maxmemory-policy allkeys-lru");
        inside(context -> context.services().get(MemoryLimit.class).setReplica(true));
        client.run("CONFIG SET maxmemory 1");
        assertEquals(1, count("*"));
        inside(context -> context.keyspace().setWritesPaused(true));
        client.run("CONFIG SET replica-ignore-maxmemory no");
        assertEquals(1, count("*"));
        inside(context -> context.keyspace().setWritesPaused(false));
        assertEquals(0, count("*"));
    }

    @Test
    void uncountedMemoryIsUsedButEvictsNothing() {
        client.run("SET a 1", "CONFIG SET maxmemory-policy allkeys-lru maxmemory 1mb");
        inside(context -> context.services().get(MemoryLimit.class).addUncounted(() -> 5_000_000));
        assertTrue(number("used_memory") > 5_000_000);
        assertEquals(1, count("*"));
    }

    @Test
    void frequencyRisesWithUseAndDecays() {
        client.run("CONFIG SET maxmemory-policy allkeys-lfu lfu-log-factor 0", "SET a 1", "GET a", "SET a 2");
        client.run("RENAME a b").expect("OBJECT FREQ b", ":8");
        assertTrue(client.call("OBJECT IDLETIME b").startsWith("-ERR An LFU maxmemory policy is selected"));
        server.advanceMillis(180_000);
        client.expect("OBJECT FREQ b", ":5");
    }

    @Test
    void snapshotsKeepWhatThePolicyGoesBy(@TempDir Path folder) {
        try (TestServer saving = new TestServer("dir", folder.toString(), "maxmemory-policy", "allkeys-lru")) {
            TestClient user = saving.connect().run("SET a 1");
            saving.advanceMillis(42_000);
            user.run("DEBUG RELOAD").expect("OBJECT IDLETIME a", ":42");
            user.run("CONFIG SET maxmemory-policy allkeys-lfu lfu-log-factor 0", "SET b 1", "GET b", "DEBUG RELOAD");
            user.expect("OBJECT FREQ b", ":6");
        }
    }

    @Test
    void aSnapshotHoldsTheKeysThatAreEvictedDuringIt(@TempDir Path folder) {
        try (TestServer saving = new TestServer(
                "dir", folder.toString(), "maxmemory-policy", "allkeys-lru", "maxmemory-eviction-tenacity", "100")) {
            TestClient user = saving.connect().run("DEBUG POPULATE 20000");
            String digest = user.call("DEBUG DIGEST");
            user.sendRaw("BGSAVE\r\nCONFIG SET maxmemory 1\r\nCONFIG SET maxmemory 0\r\n");
            IntStream.range(0, 3).forEach(unused -> user.read());
            user.expect("DBSIZE", ":0");
            TestServer.await(() -> user.info("rdb_bgsave_in_progress").equals("0"));
            user.run("DEBUG RELOAD NOSAVE").expect("DEBUG DIGEST", digest);
        }
    }

    private boolean onlyExpiringCanGo() {
        client.run("CONFIG SET maxmemory 1");
        return count("*") == 100;
    }

    private void evictAFifth() {
        long limit = number("used_memory") - number("used_memory_dataset") / 5;
        client.run("CONFIG SET maxmemory " + limit);
        TestServer.await(() -> number("used_memory") <= limit);
        client.run("CONFIG SET maxmemory 0");
    }

    private void fill(String prefix, int count, String options) {
        StringBuilder requests = new StringBuilder();
        IntStream.range(0, count).forEach(n -> requests.append("SET " + prefix + n + " " + VALUE + options + "\r\n"));
        client.sendRaw(requests.toString());
        IntStream.range(0, count).forEach(n -> assertEquals("+OK", client.read()));
    }

    private void inside(Consumer<FeatureContext> action) {
        server.inside(context -> {
            action.accept(context);
            return true;
        });
    }

    private int count(String pattern) {
        return client.sorted("KEYS " + pattern).size();
    }

    private long number(String field) {
        return Long.parseLong(client.info(field));
    }
}
