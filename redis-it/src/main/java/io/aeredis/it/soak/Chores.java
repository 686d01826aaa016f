package io.aeredis.it.soak;

import io.aeredis.it.CuttingProxy;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;

/** What an operator and a bad network do to the servers while the clients go on: one thing at each step, in turn. */
final class Chores {
    static final String COMPARISONS = "comparisons under load";
    static final String BACKLOG = "8mb";

    private final Node master;
    private final Node replica;
    private final CuttingProxy link;
    private final Random random;
    private final Findings findings;
    private int step;

    Chores(Node master, Node replica, CuttingProxy link, Random random, Findings findings) {
        this.master = master;
        this.replica = replica;
        this.link = link;
        this.random = random;
        this.findings = findings;
    }

    void step() throws IOException {
        switch (step++ % 6) {
            case 0 -> rewrite(master);
            case 1 -> cutLink();
            case 2 -> master.call("BGSAVE SCHEDULE");
            case 3 -> {
                choose(master, "maxmemory-policy", "allkeys-lru", "allkeys-lfu");
                choose(master, "appendfsync", "everysec", "no");
                rewrite(replica);
            }
            case 4 -> compareWithWritesPaused();
            default -> forceFullSync();
        }
    }

    /** Returns once the replica has applied all that the master has sent. */
    void awaitReplica() throws IOException {
        Node.await(
                "the replica has caught up",
                () -> replica.info("master_link_status").equals("up")
                        && replica.number("master_repl_offset") == master.number("master_repl_offset"));
    }

    private void rewrite(Node node) throws IOException {
        node.awaitNoSnapshot();
        choose(node, "aof-use-rdb-preamble", "yes", "no");
        node.call("BGREWRITEAOF");
    }

    /** The next link is cut too, at a random byte: within a command, or within a snapshot. */
    private void cutLink() throws IOException {
        long syncs = syncs();
        link.cutAfter(LongStream.of(random.nextInt(1, 2_000_000)));
        Node.await(
                "the replica is back",
                () -> link.isDone()
                        && syncs() > syncs
                        && replica.info("master_link_status").equals("up"));
    }

    private long syncs() throws IOException {
        return master.number("sync_full") + master.number("sync_partial_ok");
    }

    private void forceFullSync() throws IOException {
        choose(master, "repl-diskless-sync", "yes", "no");
        choose(replica, "repl-diskless-load", "disabled", "swapdb");
        master.call("CONFIG SET repl-backlog-size 16kb");
        cutLink();
        master.call("CONFIG SET repl-backlog-size " + BACKLOG);
    }

    /** A full sync would hide that the replica had drifted. The pause stops expiry and eviction too. */
    private void compareWithWritesPaused() throws IOException {
        master.call("CLIENT PAUSE 600000 WRITE");
        awaitReplica();
        Data.compare(master, replica, findings);
        findings.count(COMPARISONS, 1);
        if (!findings.faults().isEmpty()) {
            // The two files show the difference afterwards.
            for (Node node : List.of(master, replica)) {
                node.awaitNoSnapshot();
                node.call("SAVE");
            }
        }
        master.call("CLIENT UNPAUSE");
    }

    private void choose(Node node, String setting, String... values) throws IOException {
        node.call(List.of("CONFIG", "SET", setting, values[random.nextInt(values.length)]));
    }
}
