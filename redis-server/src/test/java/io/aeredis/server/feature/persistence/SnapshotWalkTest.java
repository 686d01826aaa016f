package io.aeredis.server.feature.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Entry;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.persist.SnapshotFormat;
import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.Writes;
import io.aeredis.server.keyspace.SnapshotWalk;
import io.aeredis.server.spi.Providers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Steps a walk between commands, and has a second server check that the file holds the data as it was at the start. */
class SnapshotWalkTest extends CommandTestBase {
    private static final int KEYS_PER_KIND = 30;
    private static final String HUGE = "huge";

    @TempDir
    private Path folder;

    private TestServer reader;
    private TestClient readerClient;
    private String payload;

    /** A snapshot whose walk goes only as far as the test steps it. */
    private final class Stepped implements SnapshotWalk.Sink {
        private final SnapshotEncoder encoder = Providers.named(SnapshotFormat.class, SnapshotFormat::name, "rdb")
                .newEncoder(new SnapshotFormat.Options(0, true, true, true), Map.of(), List.of());
        private final ChunkWriter writer = new ChunkWriter(
                encoder, new FileTarget(folder.resolve("temp"), folder.resolve("dump.rdb"), true), true, 0, () -> {});
        private final SnapshotJob job = new SnapshotJob(encoder, writer);
        private final SnapshotWalk walk;
        private final String digest;
        private volatile String halfWritten;
        private boolean walking = true;

        Stepped() {
            digest = client.run("DEBUG SET-ACTIVE-EXPIRE 0").call("DEBUG DIGEST");
            walk = server.inside(context -> context.keyspace().startWalk(this));
            walk.afterHugeKey(() -> halfWritten = null);
            client.run("DEBUG SET-ACTIVE-EXPIRE 1");
            writer.start();
        }

        @Override
        public void save(int database, Entry entry) {
            job.save(database, entry);
        }

        @Override
        public BooleanSupplier startHuge(int database, Entry entry) {
            halfWritten = database + " " + entry.key();
            return job.startHuge(database, entry);
        }

        void step(int count) {
            walking = walking
                    && server.inside(context -> IntStream.range(0, count).allMatch(unused -> walk.step()));
        }

        void abandon() {
            writer.cancel();
            server.inside(context -> {
                walk.abandon();
                return walk;
            });
        }

        void finishAndCheck(String what) {
            step(Integer.MAX_VALUE);
            job.finish();
            TestServer.await(writer::hasEnded);
            assertEquals(Optional.empty(), job.failure(), what);
            assertEquals("+OK", readerClient.call("DEBUG RELOAD NOSAVE"), () -> what + reader.log());
            assertEquals(digest, readerClient.call("DEBUG DIGEST"), what);
        }
    }

    @BeforeEach
    void startReader() {
        reader = new TestServer("dir", folder.toString());
        readerClient = reader.connect();
        payload = Writes.dump(client.run("SADD sample 1 2"), "sample");
    }

    @AfterEach
    void stopReader() {
        reader.close();
    }

    @Test
    void eachCommandSavesWhatItIsAboutToChange() {
        List<String> templates = new ArrayList<>(Writes.TEMPLATES);
        templates.addAll(
                List.of("FLUSHALL", "FLUSHDB ASYNC", "MIGRATE 127.0.0.1 " + reader.port() + " @z 0 30000 REPLACE"));
        for (String name : client.sorted("COMMAND LIST FILTERBY ACLCAT write")) {
            String start = name.replace('|', ' ').toUpperCase(Locale.ROOT) + " ";
            // A snapshot takes the function libraries at its start.
            if (!name.startsWith("function|")
                    && templates.stream().noneMatch(template -> (template + " ").startsWith(start))) {
                templates.add(guessTemplate(name));
            }
        }
        for (String template : templates) {
            createKeys();
            Stepped snapshot = new Stepped();
            client.run(fill(template));
            assertNotEquals(snapshot.digest, client.call("DEBUG DIGEST"), template + " changes nothing");
            snapshot.finishAndCheck(template);
        }
    }

    @Test
    void aPlainCommandNeedsNoTemplate() {
        assertEquals("HDEL @h a", guessTemplate("hdel"));
        assertEquals("ZADD @z 1 1", guessTemplate("zadd"));
        assertThrows(AssertionError.class, () -> guessTemplate("xclaim"));
    }

    /** Finds a request that changes data, for a command that takes a key and then plain words. */
    private String guessTemplate(String name) {
        int arity = server.inside(context ->
                context.dispatcher().commands().find(name).orElseThrow().arity());
        for (char kind : "snplehzx".toCharArray()) {
            for (String word : List.of(" 1", " a")) {
                String template =
                        name.toUpperCase(Locale.ROOT) + " @" + kind + word.repeat(Math.max(Math.abs(arity) - 2, 0));
                createKeys();
                String before = client.call("DEBUG DIGEST");
                if (!client.call(fill(template)).startsWith("-") && !before.equals(client.call("DEBUG DIGEST"))) {
                    return template;
                }
            }
        }
        throw new AssertionError(name + " needs a template in Writes");
    }

    private void createKeys() {
        client.run("FLUSHALL");
        Writes.pipeline(client, Writes.create("0", false));
        Writes.pipeline(client, Writes.create("1", true));
    }

    /** Names the packed and the wide key in turn. */
    private String fill(String template) {
        AtomicInteger keys = new AtomicInteger();
        return Writes.fill(template, kind -> Integer.toString(keys.getAndIncrement() % 2), payload);
    }

    @Test
    void blockedCommandsThatRunAgainSaveWhatTheyChange() {
        client.run("RPUSH target a", "XGROUP CREATE x g $ MKSTREAM");
        TestClient mover = blockedOn("BLMOVE source target LEFT LEFT 0");
        TestClient consumer = blockedOn("XREADGROUP GROUP g c BLOCK 0 STREAMS x >");
        Stepped snapshot = new Stepped();
        client.run("RPUSH source b", "XADD x 1-1 f v");
        assertEquals("b", mover.read());
        assertEquals("[[x, [[1-1, [f, v]]]]]", consumer.read());
        snapshot.finishAndCheck("blocked");
    }

    @Test
    void expiryThatNobodyAsksForSavesFirst() {
        Writes.pipeline(client, Writes.create("0", false));
        Stepped snapshot = new Stepped();
        server.advanceMillis(1000);
        TestServer.await(() -> client.info("expired_keys").equals("1")
                && client.info("expired_subkeys").equals("1"));
        snapshot.finishAndCheck("expiry");
    }

    @Test
    void randomCommandsLeaveTheFileAtItsInstant() {
        int hitsOnHalfWritten = 0;
        for (int seed = 0; seed < Integer.getInteger("snapshot.seeds", 4); seed++) {
            Random random = new Random(seed);
            createData(random);
            if (seed % 2 == 1) {
                Stepped aborted = new Stepped();
                runAtRandom(aborted, random, 30);
                aborted.abandon();
                runAtRandom(aborted, random, 30);
                aborted.step(Integer.MAX_VALUE);
            }
            Stepped snapshot = new Stepped();
            hitsOnHalfWritten += runAtRandom(snapshot, random, Integer.MAX_VALUE);
            snapshot.finishAndCheck("seed " + seed);
        }
        assertTrue(hitsOnHalfWritten > 0, "no command met a value that was half written");
    }

    private void createData(Random random) {
        List<String> commands = new ArrayList<>(List.of("FLUSHALL"));
        for (int database = 0; database < 3; database++) {
            commands.add("SELECT " + database);
            commands.add("DEBUG POPULATE 300 filler");
            for (int i = 0; i < KEYS_PER_KIND; i++) {
                commands.addAll(Writes.create(Integer.toString(i), random.nextBoolean()));
            }
            if (database < 2) {
                commands.addAll(Writes.createHuge(HUGE, random));
            }
        }
        Writes.pipeline(client, commands);
    }

    /** Returns how often it aimed at the key that was half written. */
    private int runAtRandom(Stepped snapshot, Random random, int maxRounds) {
        int hits = 0;
        for (int round = 0; round < maxRounds && snapshot.walking; round++) {
            snapshot.step(1 + random.nextInt(3));
            String half = snapshot.halfWritten;
            boolean aims = half != null && random.nextInt(3) == 0;
            hits += aims ? 1 : 0;
            // In a transaction, commands that would block reply at once.
            List<String> commands =
                    new ArrayList<>(List.of("MULTI", "SELECT " + (aims ? half.charAt(0) - '0' : random.nextInt(3))));
            for (int i = random.nextInt(3); i >= 0; i--) {
                commands.add(aims ? aimedAt(half.charAt(2), random) : anyCommand(random));
            }
            commands.add("EXEC");
            Writes.pipeline(client, commands);
            server.advanceMillis(random.nextInt(8));
        }
        return hits;
    }

    private String aimedAt(char kind, Random random) {
        List<String> fitting = Writes.TEMPLATES.stream()
                .filter(template -> template.contains("@" + kind))
                .toList();
        return Writes.fill(fitting.get(random.nextInt(fitting.size())), each -> HUGE, payload);
    }

    private String anyCommand(Random random) {
        return switch (random.nextInt(300)) {
            case 0 -> random.nextBoolean() ? "FLUSHDB SYNC" : "FLUSHDB ASYNC";
            case 1, 2 -> "SWAPDB " + random.nextInt(4) + " " + random.nextInt(4);
            case 3, 4, 5 -> "DEBUG POPULATE 3000 filler";
            case 6, 7, 8, 9, 10, 11 ->
                IntStream.range(0, 3000).mapToObj(i -> " filler:" + i).collect(Collectors.joining("", "DEL", ""));
            default ->
                Writes.fill(
                        Writes.TEMPLATES.get(random.nextInt(Writes.TEMPLATES.size())),
                        kind -> random.nextInt(100) == 0 ? HUGE : Integer.toString(random.nextInt(KEYS_PER_KIND)),
                        payload);
        };
    }
}
