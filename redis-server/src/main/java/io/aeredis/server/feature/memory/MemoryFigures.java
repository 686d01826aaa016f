package io.aeredis.server.feature.memory;

import io.aeredis.ds.Storage;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import java.util.Locale;

/** The memory section of INFO. */
final class MemoryFigures {
    private static final String UNITS = "KMGTPE";

    private final Keyspace keyspace;
    private final Storage storage;
    private final Ledger ledger;
    private final Limiter limiter;

    MemoryFigures(Keyspace keyspace, Ledger ledger, Limiter limiter) {
        this.keyspace = keyspace;
        this.storage = keyspace.storage();
        this.ledger = ledger;
        this.limiter = limiter;
    }

    void describe(Info.Fields fields) {
        limiter.refresh();
        long used = ledger.usedBytes();
        long indexBytes = keyspace.databases().stream()
                .map(Database::table)
                .mapToLong(table -> table.indexBytes() + table.expiryIndexBytes())
                .sum();
        long dataset = ledger.dataBytes() - indexBytes;
        // Where the system does not say, the heap that the JVM has taken is the nearest figure.
        long resident = Host.residentBytes().orElseGet(Runtime.getRuntime()::totalMemory);
        putSize(fields, "used_memory", used);
        putSize(fields, "used_memory_rss", resident);
        putSize(fields, "used_memory_peak", ledger.peakBytes());
        fields.put("used_memory_peak_perc", ratio(100 * used, ledger.peakBytes()) + "%")
                .put("used_memory_overhead", used - dataset)
                .put("used_memory_startup", Ledger.STARTUP_BYTES)
                .put("used_memory_dataset", dataset)
                .put("used_memory_dataset_perc", ratio(100 * dataset, used - Ledger.STARTUP_BYTES) + "%")
                .put("allocator_allocated", storage.usedBytes())
                .put("allocator_active", storage.activeBytes())
                .put("allocator_resident", storage.reservedBytes());
        putSize(fields, "total_system_memory", Host.totalBytes().orElse(0));
        putSize(fields, "maxmemory", limiter.maxmemory());
        putSize(fields, "memory_ceiling", limiter.ceilingBytes());
        putExcess(fields, "allocator_frag", storage.activeBytes(), storage.usedBytes());
        putExcess(fields, "allocator_rss", storage.reservedBytes(), storage.activeBytes());
        putExcess(fields, "rss_overhead", resident, storage.reservedBytes());
        putExcess(fields, "mem_fragmentation", resident, used);
        fields.put("mem_not_counted_for_evict", ledger.uncountedBytes())
                .add("mem_clients_slaves", ledger.replicaBytes())
                .put("mem_clients_normal", ledger.clientBytes())
                .put("mem_allocator", "aeredis-pages");
    }

    private static void putExcess(Info.Fields fields, String name, long whole, long part) {
        fields.put(name + "_ratio", part == 0 ? "1.00" : ratio(whole, part)).put(name + "_bytes", whole - part);
    }

    private static void putSize(Info.Fields fields, String name, long bytes) {
        int power = (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes | 1)) / 10;
        String human = power == 0 ? bytes + "B" : ratio(bytes, 1L << (10 * power)) + UNITS.charAt(power - 1);
        fields.put(name, bytes).put(name + "_human", human);
    }

    private static String ratio(long dividend, long divisor) {
        return String.format(Locale.ROOT, "%.2f", (double) dividend / (double) Math.max(divisor, 1));
    }
}
