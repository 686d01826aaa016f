package io.aeredis.server.feature.observe;

import static io.aeredis.server.command.KeyFlag.RO;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.info.Info;
import io.aeredis.server.spi.FeatureContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The memory section of INFO, and MEMORY USAGE. Used memory is the data in the page store plus the clients' buffers.
 */
final class MemoryFigures {
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+) kB");
    private static final String UNITS = "KMGTP";

    private final Storage storage;
    private final Clients clients;
    private long peakBytes;

    MemoryFigures(FeatureContext context) {
        storage = context.keyspace().storage();
        clients = context.clients();
        context.cron().add(() -> peakBytes = Math.max(peakBytes, storage.usedBytes()));
        context.info().onReset(() -> peakBytes = 0);
        context.info().add("memory", this::describe);
    }

    void declare(CommandGroup commands) {
        commands.addContainer("memory", "Tells about the use of memory.");
        commands.add("memory|usage", -3, "key [SAMPLES count]")
                .readOnly()
                .key(2, RO)
                .summary("Returns the bytes that a key and its value take. The figure is exact, whatever SAMPLES says.")
                .runs(MemoryFigures::usage);
    }

    private static void usage(Call call) {
        for (Options options = call.options(3); options.hasNext(); ) {
            if (!options.accept("SAMPLES", 1) || options.nextInteger() < 0) {
                throw ReplyError.syntax();
            }
        }
        Entry entry = call.database().peek(call.arg(2));
        if (entry == null) {
            call.reply().nil();
        } else {
            call.reply().integer(entry.memoryBytes());
        }
    }

    private void describe(Info.Fields fields) {
        long clientBytes = clients.all().stream().mapToLong(Client::bufferBytes).sum();
        long usedBytes = storage.usedBytes() + clientBytes;
        peakBytes = Math.max(peakBytes, usedBytes);
        putSize(fields, "used_memory", usedBytes);
        putSize(fields, "used_memory_peak", peakBytes);
        fields.put("used_memory_dataset", storage.usedBytes())
                .put("allocator_allocated", storage.usedBytes())
                .put("allocator_active", storage.reservedBytes())
                .put("mem_clients_normal", clientBytes)
                .put("mem_allocator", "aeredis-pages");
        ServerFigures.readProc("self/status")
                .map(RESIDENT::matcher)
                .filter(Matcher::find)
                .ifPresent(match -> {
                    long residentBytes = Long.parseLong(match.group(1)) * 1024;
                    putSize(fields, "used_memory_rss", residentBytes);
                    fields.put(
                            "mem_fragmentation_ratio",
                            ServerFigures.fixed((double) residentBytes / Math.max(usedBytes, 1), 2));
                });
    }

    private static void putSize(Info.Fields fields, String name, long bytes) {
        int power = (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes | 1)) / 10;
        String human = power == 0
                ? bytes + "B"
                : ServerFigures.fixed((double) bytes / (1L << (10 * power)), 2) + UNITS.charAt(power - 1);
        fields.put(name, bytes).put(name + "_human", human);
    }
}
