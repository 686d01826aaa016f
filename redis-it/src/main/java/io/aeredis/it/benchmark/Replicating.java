package io.aeredis.it.benchmark;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;

/** What a replica costs its master. Each program gets a replica of its own kind. */
final class Replicating {
    private static final long POLL_NANOS = 10_000_000;

    private Replicating() {}

    static void measure(ServerProcess master, Figures figures) throws IOException {
        Durability.fill(master);
        Load.send(master, 1, n -> "CONFIG SET repl-diskless-sync-delay 0");
        try (ServerProcess replica = new ServerProcess(master.program());
                RespClient toMaster = master.connect();
                RespClient toReplica = replica.connect()) {
            long before = master.residentBytes();
            long added = 0;
            long startNanos = System.nanoTime();
            toReplica.call("REPLICAOF", "127.0.0.1", Integer.toString(master.port()));
            while (!toReplica.call("ROLE").toString().contains("connected")) {
                // What Redis's child process has had to copy is not in the parent's RSS.
                long copied = Durability.field(toMaster, "current_cow_size");
                added = Math.max(
                        added,
                        master.residentBytes()
                                + copied
                                - before
                                - Durability.field(toMaster, "mem_total_replication_buffers"));
                LockSupport.parkNanos(POLL_NANOS);
            }
            figures.add("Full sync of 3M keys, s", (double) (System.nanoTime() - startNanos) / 1e9);
            figures.add("Master's memory added by a full sync, %", 100.0 * (double) added / (double) before);

            Load.run(master, 1_000_000, Durability.KEYS, Scenario.PIPELINE, Durability.OVERWRITE);
            figures.add(
                    "SET with a replica",
                    Load.run(master, 5_000_000, Durability.KEYS, Scenario.PIPELINE, Durability.OVERWRITE));
            toMaster.call("SET", "last", "write");
            // A replica that was dropped on the way would have made the master look better than it is.
            if (!toMaster.call("WAIT", "1", "60000").equals(new RespValue.Int(1))
                    || Durability.field(toMaster, "sync_full") != 1
                    || !toMaster.call("DBSIZE").equals(toReplica.call("DBSIZE"))) {
                throw new IOException("The replica did not keep up: " + master.log());
            }
        }
    }
}
