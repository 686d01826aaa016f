package io.aeredis.it.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.CuttingProxy;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Replication with the installed Redis, in both directions. */
class ReplicationIT {
    private static final int STREAM_CUTS = 12;

    @Test
    void aChainThroughThisServerOutlivesCutLinksWithoutDisks() throws IOException {
        runChain(1, "--repl-diskless-sync yes --repl-diskless-load swapdb");
    }

    @Test
    void aChainThroughThisServerOutlivesCutLinksWithFiles() throws IOException {
        runChain(2, "--repl-diskless-sync no --repl-diskless-load disabled");
    }

    @Test
    void aLiveRedisMovesHereAndBackWithOneFullSync() throws IOException {
        try (Node redis = Node.redis("--repl-diskless-sync yes")) {
            moveHereAndBack(redis, new Workload(3));
        }
    }

    @Test
    void redis74MovesHereAndBackUnderLaterCommands() throws IOException {
        try (Node redis = Node.redis74("--repl-diskless-sync yes")) {
            moveHereAndBack(redis, new Workload(4).withLaterCommands());
        }
    }

    private static void moveHereAndBack(Node redis, Workload workload) throws IOException {
        try (Node own = Node.own("--appendonly yes --rdb-version auto")) {
            workload.prepare(redis);
            own.follow(redis.server.port());
            workload.writeUntil(
                    redis, "the replica is online", () -> redis.info("slave0").contains("online") && own.isLinked());
            swapRoles(redis, own);
            for (int round = 0; round < 20; round++) {
                workload.write(own);
            }
            assertEquals(new RespValue.Int(1), own.run("WAIT 1 60000"));
            redis.assertCopyOf(own);
            swapRoles(own, redis);
            workload.write(redis);
            own.assertCopyOf(redis);
            assertEquals(1, redis.count("sync_full") + own.count("sync_full"));
        }
    }

    private static void swapRoles(Node master, Node replica) throws IOException {
        master.run("FAILOVER TO 127.0.0.1 " + replica.server.port());
        Node.await("the roles have changed", () -> replica.info("role").equals("master") && master.isLinked());
    }

    private static void runChain(long seed, String options) throws IOException {
        Random random = new Random(seed);
        Workload workload = new Workload(seed);
        try (Node first = Node.redis(options);
                Node own = Node.own(options);
                Node last = Node.redis(options);
                CuttingProxy toFirst = new CuttingProxy(first.server.port());
                CuttingProxy toOwn = new CuttingProxy(own.server.port())) {
            workload.prepare(first);
            List<CuttingProxy> proxies = List.of(toFirst, toOwn);
            for (CuttingProxy proxy : proxies) {
                // In the first replies, in the answer to PSYNC, and in the snapshot.
                proxy.cutAfter(
                        LongStream.of(random.nextInt(1, 17), random.nextInt(17, 70), random.nextInt(200, 50_000)));
            }
            own.follow(toFirst.port());
            workload.writeUntil(first, "the first link is up", () -> toFirst.isDone() && own.isLinked());
            last.follow(toOwn.port());
            workload.writeUntil(first, "the second link is up", () -> toOwn.isDone() && last.isLinked());

            List<Long> fullSyncs = List.of(first.count("sync_full"), own.count("sync_full"));
            for (CuttingProxy proxy : proxies) {
                proxy.cutAfter(random.longs(STREAM_CUTS, 100, 30_000));
            }
            workload.writeUntil(first, "all cuts are made", () -> toFirst.isDone() && toOwn.isDone());
            own.assertCopyOf(first);
            last.assertCopyOf(first);
            assertEquals(fullSyncs, List.of(first.count("sync_full"), own.count("sync_full")));
            assertTrue(first.count("sync_partial_ok") > STREAM_CUTS && own.count("sync_partial_ok") > STREAM_CUTS);
        }
    }
}
