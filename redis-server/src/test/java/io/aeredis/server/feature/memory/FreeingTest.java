package io.aeredis.server.feature.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestServer;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FreeingTest extends CommandTestBase {
    private static final String MEMBERS =
            IntStream.range(0, 1000).mapToObj(n -> "m" + n).collect(Collectors.joining(" "));

    @Test
    void eachLazyfreeSettingPutsOffItsOwnRemovals() {
        Map<String, String> removals = Map.of(
                "user-del",
                "DEL set",
                "user-flush",
                "FLUSHDB",
                "server-del",
                "SET set text",
                "expire",
                "EXPIRE set -1");
        removals.forEach((setting, removal) -> {
            client.run("CONFIG RESETSTAT", "SADD set " + MEMBERS, removal, "DEL set");
            assertEquals("0", client.info("lazyfreed_objects"), removal);
            client.run("CONFIG SET lazyfree-lazy-" + setting + " yes", "SADD set " + MEMBERS, removal, "DEL set");
            TestServer.await(() -> client.info("lazyfreed_objects").equals("1"));
            client.run("CONFIG SET lazyfree-lazy-" + setting + " no");
        });
    }

    @Test
    void defragmentationFreesThePagesOfEveryStructure() {
        client.run(
                "CONFIG SET activedefrag no list-max-listpack-size 2 hash-max-listpack-entries 0",
                "CONFIG SET zset-max-listpack-entries 0 set-max-listpack-entries 0");
        String word = "w".repeat(300);
        for (String template : List.of(
                "SET KEY W EX 1000",
                "RPUSH KEY W W W",
                "SADD KEY W",
                "HSET KEY f W\r\nHEXPIRE KEY 1000 FIELDS 1 f",
                "ZADD KEY 1 W 2 b",
                "XADD KEY 1-1 f W")) {
            sendForEach(n -> template.replace("KEY", "k" + n).replace("W", word));
            sendForEach(n -> n % 8 == 0 ? "PING" : "DEL k" + n);
            String digest = client.call("DEBUG DIGEST");
            long waste = waste();
            client.run("CONFIG SET activedefrag yes active-defrag-ignore-bytes 1 active-defrag-cycle-max 99");
            TestServer.await(() -> waste() < waste / 2);
            client.expect("DEBUG DIGEST", digest);
            client.run("CONFIG SET activedefrag no", "FLUSHALL", "MEMORY PURGE");
            assertEquals("0", client.info("allocator_resident"));
        }
    }

    @Test
    void aStringThatFindsNoRoomIsNotCreated() {
        server.inside(context -> {
            context.keyspace().storage().setRoom(bytes -> bytes < 1_000_000);
            return true;
        });
        expectEffects("SETRANGE big 2000000 x");
        client.expect("SETBIT big 20000000 1", "-OOM not enough memory for this command")
                .expect("EXISTS big", ":0");
    }

    @Test
    void reportsAgreeWithInfo() {
        assertTrue(client.call("MEMORY DOCTOR").contains("too little data"));
        client.run("DEBUG POPULATE 1000 key 10000");
        assertTrue(client.call("MEMORY STATS").contains("dataset.bytes, :" + client.info("used_memory_dataset")));
        assertTrue(client.call("MEMORY MALLOC-STATS").contains(client.info("allocator_active")));
        client.run("CONFIG SET maxmemory-policy allkeys-random maxmemory 6mb maxmemory-eviction-tenacity 100");
        assertTrue(client.call("MEMORY DOCTOR").contains("Peak"));
    }

    private long waste() {
        return Long.parseLong(client.info("allocator_frag_bytes"));
    }

    private void sendForEach(IntFunction<String> request) {
        String requests = IntStream.range(0, 4000).mapToObj(request).collect(Collectors.joining("\r\n", "", "\r\n"));
        client.sendRaw(requests);
        requests.lines().forEach(line -> assertFalse(client.read().startsWith("-"), line));
    }
}
