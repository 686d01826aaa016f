package io.aeredis.server.feature.memory;

import io.aeredis.server.client.Reply;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Database;
import java.util.List;
import java.util.Map;

/** One reading of INFO's memory section, retold as MEMORY STATS, DOCTOR and MALLOC-STATS. */
final class MemoryReport {
    private static final long SMALL_BYTES = 5 << 20;
    private static final long NOTABLE_BYTES = 10 << 20;

    /** About what a JVM takes for its code and its own tables. */
    private static final long JVM_BYTES = 128 << 20;

    private final Map<String, String> figures;

    MemoryReport(Info info) {
        figures = info.read("memory");
    }

    void replyStats(Reply reply, List<Database> databases) {
        List<Database> filled = databases.stream()
                .filter(database -> database.table().size() > 0)
                .toList();
        long keys =
                filled.stream().mapToLong(database -> database.table().size()).sum();
        long mark = reply.begin();
        long pairs = copy(reply, """
                peak.allocated used_memory_peak
                total.allocated used_memory
                startup.allocated used_memory_startup
                replication.backlog mem_replication_backlog
                clients.slaves mem_clients_slaves
                clients.normal mem_clients_normal
                cluster.links mem_cluster_links
                aof.buffer mem_aof_buffer
                lua.caches used_memory_scripts_eval
                functions.caches used_memory_functions""");
        for (Database database : filled) {
            reply.field("db." + database.index()).map(3);
            reply.field("overhead.hashtable.main").integer(database.table().indexBytes());
            reply.field("overhead.hashtable.expires").integer(database.table().expiryIndexBytes());
            reply.field("overhead.hashtable.slot-to-keys").integer(0);
        }
        pairs += copy(reply, "overhead.total used_memory_overhead");
        reply.field("keys.count").integer(keys);
        reply.field("keys.bytes-per-key")
                .integer(keys == 0 ? 0 : (bytes("used_memory") - bytes("used_memory_startup")) / keys);
        pairs += copy(reply, """
                dataset.bytes used_memory_dataset
                dataset.percentage used_memory_dataset_perc
                peak.percentage used_memory_peak_perc
                allocator.allocated allocator_allocated
                allocator.active allocator_active
                allocator.resident allocator_resident
                allocator-fragmentation.ratio allocator_frag_ratio
                allocator-fragmentation.bytes allocator_frag_bytes
                allocator-rss.ratio allocator_rss_ratio
                allocator-rss.bytes allocator_rss_bytes
                rss-overhead.ratio rss_overhead_ratio
                rss-overhead.bytes rss_overhead_bytes
                fragmentation mem_fragmentation_ratio
                fragmentation.bytes mem_fragmentation_bytes""");
        reply.endMap(mark, pairs + filled.size() + 2);
    }

    String diagnosis() {
        long used = bytes("used_memory");
        if (used < SMALL_BYTES) {
            return "This server holds too little data for its use of memory to be judged.\n";
        }
        StringBuilder findings = new StringBuilder();
        if (bytes("used_memory_peak") > used + used / 2) {
            findings.append("* Peak: the server once used over half as much again as now.\n");
        }
        if (bytes("allocator_frag_bytes") > Math.max(NOTABLE_BYTES, used / 10)) {
            findings.append("* Fragmentation: many pages are partly empty. Use activedefrag, or MEMORY PURGE.\n");
        }
        if (bytes("rss_overhead_bytes") > JVM_BYTES + used / 2) {
            findings.append("* Process: it is much larger than the data. MEMORY PURGE returns what is garbage.\n");
        }
        if (bytes("mem_clients_normal") + bytes("mem_clients_slaves") > Math.max(NOTABLE_BYTES, used / 10)) {
            findings.append("* Buffers: clients or replicas hold much memory. CLIENT LIST shows which.\n");
        }
        if (used > bytes("memory_ceiling") / 10 * 9) {
            findings.append("* Heap: the data is near the most that it can hold. Raise it with -Xmx.\n");
        }
        return findings.isEmpty() ? "Nothing is wrong with this server's use of memory.\n" : findings.toString();
    }

    String allocatorText() {
        Runtime runtime = Runtime.getRuntime();
        return "Allocated in pages: " + bytes("allocator_allocated")
                + "\nPages in use: " + bytes("allocator_active")
                + "\nPages held: " + bytes("allocator_resident")
                + "\nHeap used, with garbage: " + (runtime.totalMemory() - runtime.freeMemory())
                + "\nHeap committed: " + runtime.totalMemory()
                + "\nHeap limit: " + runtime.maxMemory() + "\n";
    }

    /** Replies with pairs, given as lines of a name and its INFO field, and returns their number. */
    private long copy(Reply reply, String lines) {
        List<String[]> pairs = lines.lines().map(line -> line.split(" ", 2)).toList();
        for (String[] pair : pairs) {
            String value = figures.getOrDefault(pair[1], "0");
            if (value.contains(".")) {
                reply.field(pair[0]).decimal(Double.parseDouble(value.replace("%", "")));
            } else {
                reply.field(pair[0]).integer(Long.parseLong(value));
            }
        }
        return pairs.size();
    }

    private long bytes(String field) {
        return Long.parseLong(figures.get(field));
    }
}
