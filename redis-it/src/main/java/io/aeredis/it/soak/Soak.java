package io.aeredis.it.soak;

import io.aeredis.it.CuttingProxy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Runs the soak, and exits with 1 if it finds a fault. It stops early at the first. */
public final class Soak {
    static final String REPLICA = "replica";
    static final String KEYS = "keys compared at the end";

    private static final int CHORE_INTERVAL_MILLIS = 3000;
    private static final int SAMPLE_INTERVAL_MILLIS = 250;
    private static final int MAX_FILLERS = 200;

    /** Rewrites start only on request, since a request is refused while one runs. No script counts as slow. */
    private static final String SETTINGS = """
            --appendonly yes --auto-aof-rewrite-percentage 0 --list-compress-depth 1 --list-max-listpack-size 64
            --lazyfree-lazy-expire yes --busy-reply-threshold 120000
            --activedefrag yes --active-defrag-ignore-bytes 1mb --repl-diskless-sync-delay 0
            --repl-backlog-size\s""" + Chores.BACKLOG;

    private static final List<String> MASTER_ACTIVITIES = List.of(
            "evicted_keys",
            "expired_keys",
            "expired_subkeys",
            "aof_rewrites",
            "rdb_saves",
            "sync_full",
            "sync_partial_ok");
    private static final List<String> OWN_ACTIVITIES =
            List.of(Traffic.REQUESTS, Traffic.MESSAGES, Traffic.DROPS, Chores.COMPARISONS, KEYS);
    private static final List<String> CLIENT_REMAINS =
            List.of("blocked_clients", "tracking_clients", "total_blocking_keys", "pubsub_channels", "pubsub_patterns");

    private final Findings findings = new Findings();
    private final Path folder;
    private final Duration length;
    private final Random random;

    private Soak(Path folder, Duration length, long seed) {
        this.folder = folder;
        this.length = length;
        random = new Random(seed);
    }

    public static void main(String[] arguments) throws IOException {
        if (!String.join(" ", arguments).matches("([1-9]\\d{0,2}( -?\\d{1,18})?)?")) {
            System.err.println("Usage: soak [minutes, 1 to 999] [seed]");
            System.exit(2);
        }
        int minutes = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 30;
        long seed = arguments.length > 1 ? Long.parseLong(arguments[1]) : 1;
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly)));
        Path folder = Files.createTempDirectory("aeredis-soak");
        System.out.println("Soaking for " + minutes + " min with seed " + seed + " in " + folder);
        List<String> faults = new Soak(folder, Duration.ofMinutes(minutes), seed).run();
        if (!faults.isEmpty()) {
            faults.forEach(fault -> System.out.println("FAULT: " + fault));
            System.out.println("Failed. The logs and files are in " + folder);
            System.exit(1);
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
        System.out.println("Passed.");
    }

    private List<String> run() {
        try (Node master = new Node(
                        folder.resolve("master"), SETTINGS + " --maxmemory 32mb --maxmemory-policy allkeys-lru");
                CuttingProxy link = new CuttingProxy(master.process.port());
                Node replica = new Node(folder.resolve(REPLICA), SETTINGS + " --replicaof 127.0.0.1 " + link.port())) {
            Chores chores = new Chores(master, replica, link, new Random(random.nextLong()), findings);
            master.call(List.of("FUNCTION", "LOAD", Requests.LIBRARY));
            fill(master);
            chores.awaitReplica();
            List<Footprint> footprints = List.of(new Footprint(master), new Footprint(replica));
            countActivities(master, -1);
            load(master, replica, chores, footprints);
            countActivities(master, 1);
            if (findings.faults().isEmpty()) {
                footprints.forEach(footprint -> footprint.checkLevel(findings));
                compareAtRest(master, replica, chores);
                reportActivities();
            }
            footprints.forEach(footprint -> System.out.println(footprint.describe()));
        } catch (IOException e) {
            findings.fault(e.toString());
        }
        return findings.faults();
    }

    /** Brings the master to its limit, so that even a short run is spent evicting. */
    private void fill(Node master) throws IOException {
        Requests requests = new Requests(random);
        for (int i = 0; i < MAX_FILLERS && master.number("evicted_keys") == 0; i++) {
            master.call(requests.filler());
        }
    }

    private void load(Node master, Node replica, Chores chores, List<Footprint> footprints) throws IOException {
        Traffic traffic = new Traffic(master, replica, random, findings);
        try (traffic) {
            long startNanos = System.nanoTime();
            for (long minute = 1;
                    minute <= length.toMinutes() && findings.faults().isEmpty();
                    minute++) {
                long endNanos = startNanos + Duration.ofMinutes(minute).toNanos();
                do {
                    for (int waited = 0; waited < CHORE_INTERVAL_MILLIS; waited += SAMPLE_INTERVAL_MILLIS) {
                        Node.pause(SAMPLE_INTERVAL_MILLIS);
                        for (Footprint footprint : footprints) {
                            footprint.sample();
                        }
                    }
                    chores.step();
                } while (System.nanoTime() < endNanos && findings.faults().isEmpty());
                Logs.check(master, findings);
                Logs.check(replica, findings);
                System.out.printf(
                        "minute %d: %d requests, %d evictions, RSS %d MiB on the master and %d on the replica%n",
                        minute,
                        findings.countOf(Traffic.REQUESTS),
                        master.number("evicted_keys"),
                        footprints.get(0).latest(),
                        footprints.get(1).latest());
            }
        }
    }

    private void compareAtRest(Node master, Node replica, Chores chores) throws IOException {
        Node.await("the master has let go of all clients", () -> master.number("connected_clients") == 1);
        for (String field : CLIENT_REMAINS) {
            if (master.number(field) != 0) {
                findings.fault("With no client left, " + field + " is " + master.number(field));
            }
        }
        Data.settle(master, findings);
        chores.awaitReplica();
        Data.compare(master, replica, findings);
        master.awaitNoSnapshot();
        master.call("BGSAVE");
        master.awaitNoSnapshot();
        replica.awaitNoSnapshot();
        compareReloaded(master, master, "dump.rdb", "no");
        compareReloaded(master, master, "appendonlydir", "yes");
        compareReloaded(master, replica, "appendonlydir", "yes");
        Logs.check(master, findings);
        Logs.check(replica, findings);
    }

    /** Starts a server from a copy of one file or folder of the source. */
    private void compareReloaded(Node master, Node source, String name, String appendOnly) throws IOException {
        Path copy = Files.createDirectory(folder.resolve(source.name() + "-" + name));
        try (Stream<Path> files = Files.walk(source.folder.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(source.folder.relativize(file)));
            }
        }
        try (Node reloaded = new Node(copy, "--appendonly " + appendOnly)) {
            Data.compare(master, reloaded, findings);
            Logs.check(reloaded, findings);
        }
    }

    /** The counters are subtracted before the load and added after it, so that only the load counts. */
    private void countActivities(Node master, int sign) throws IOException {
        for (String field : MASTER_ACTIVITIES) {
            findings.count(field, sign * master.number(field));
        }
    }

    private void reportActivities() {
        Stream.concat(OWN_ACTIVITIES.stream(), MASTER_ACTIVITIES.stream()).forEach(activity -> {
            long count = findings.countOf(activity);
            System.out.printf("%,14d  %s%n", count, activity);
            if (count <= 0) {
                findings.fault("This never happened: " + activity);
            }
        });
        Traffic.neverServed(findings).forEach(kind -> findings.fault("This was never served: " + kind));
    }
}
