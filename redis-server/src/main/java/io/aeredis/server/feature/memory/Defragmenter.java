package io.aeredis.server.feature.memory;

import io.aeredis.ae.EventLoop;
import io.aeredis.ds.Compaction;
import io.aeredis.ds.Storage;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import io.aeredis.server.info.LatencyEvents;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.Cron;
import io.aeredis.server.spi.FeatureContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Decides when pages are compacted, and how much of the time that may take. */
final class Defragmenter {
    /** Below this, the waste is mostly the one open page of each size. */
    private static final long MIN_URGENT_BYTES = 6 << 20;

    /** The growth that a writer pays for with one slice, and the most that it pays for at once. */
    private static final long BYTES_PER_SLICE = 64 << 10;

    private static final long MAX_OWED_BYTES = 16 * BYTES_PER_SLICE;

    private static final long FUTILE_REST_NANOS = 1_000_000_000;

    private final Keyspace keyspace;
    private final Storage storage;
    private final EventLoop loop;
    private final Cron cron;
    private final Compaction compaction;
    private final Setting<Boolean> enabled;
    private final Setting<Long> ignoredBytes;
    private final Setting<Long> lowerPercent;
    private final Setting<Long> upperPercent;
    private final Setting<Long> minEffort;
    private final Setting<Long> maxEffort;
    private final Setting<Long> stepRecords;
    private final Counter activeMillis;
    private final LatencyEvents latency;
    private final Map<String, Long> countsAtReset = new HashMap<>();

    private long limitBytes = Long.MAX_VALUE;
    private long urgentBytes;
    private long effortPercent;
    private long passStartNanos;
    private long hitsAtPassStart;
    private long restUntilNanos;
    private long activeBytesAtLastSlice;
    private boolean sliceScheduled;

    Defragmenter(FeatureContext context) {
        keyspace = context.keyspace();
        storage = keyspace.storage();
        loop = context.loop();
        cron = context.cron();
        restUntilNanos = loop.clock().monotonicNanos();
        compaction = new Compaction(
                storage,
                keyspace.databases().size(),
                index -> keyspace.database(index).table());
        Config config = context.config();
        enabled = config.setting("activedefrag", SettingTypes.yesNo(), "yes")
                .describedAs("Whether records are moved out of sparse pages, so that those can be freed.");
        ignoredBytes = config.setting("active-defrag-ignore-bytes", SettingTypes.memory(1, Long.MAX_VALUE), "100mb")
                .describedAs("The waste below which defragmentation starts only at the memory limit.");
        lowerPercent = config.setting("active-defrag-threshold-lower", SettingTypes.integer(0, 1000), "10")
                .describedAs("The waste, in percent of the data, at which defragmentation starts.");
        upperPercent = config.setting("active-defrag-threshold-upper", SettingTypes.integer(0, 1000), "100")
                .describedAs("The waste, in percent of the data, at which it makes its greatest effort.");
        minEffort = config.setting("active-defrag-cycle-min", SettingTypes.integer(1, 99), "1")
                .describedAs("The percentage of the time that it takes at the lower threshold.");
        maxEffort = config.setting("active-defrag-cycle-max", SettingTypes.integer(1, 99), "25")
                .describedAs("The percentage of the time that it takes at the upper threshold.");
        stepRecords = config.setting("active-defrag-max-scan-fields", SettingTypes.integer(1, Long.MAX_VALUE), "1000")
                .describedAs("How many keys or elements it looks at between two looks at the clock.");
        latency = context.info().latency();
        activeMillis = context.info().counter("total_active_defrag_time");
        cron.add(() -> {
            if (!sliceScheduled) {
                runScheduled();
            }
        });
        context.info().add("memory", fields -> fields.put("active_defrag_running", effortPercent));
        context.info().add("stats", this::describe);
        context.info().onReset(() -> countsAtReset.putAll(counts()));
    }

    /** Sets the size beyond which the pages should not grow. Less waste is tolerated if that is the heap's ceiling. */
    void setLimit(long bytes, boolean isCeiling) {
        limitBytes = bytes;
        urgentBytes = Math.max(bytes / (isCeiling ? 16 : 8), MIN_URGENT_BYTES);
    }

    /** Makes writers pay for each page that they add while waste holds the server above its limit. */
    void keepUp() {
        long owedBytes = Math.min(storage.activeBytes() - activeBytesAtLastSlice, MAX_OWED_BYTES);
        for (; owedBytes > 0 && isUrgent() && mayRun(); owedBytes -= BYTES_PER_SLICE) {
            slice();
        }
        activeBytesAtLastSlice = storage.activeBytes();
    }

    /** Runs a whole pass now, unless a snapshot is in the way. */
    void runPass() {
        endPass();
        boolean more = !keyspace.isPinned() && !keyspace.isLoading();
        while (more) {
            more = compaction.step(Integer.MAX_VALUE);
        }
    }

    private void runScheduled() {
        sliceScheduled = false;
        if (!enabled.get()) {
            endPass();
        } else if (mayRun() && (compaction.isRunning() || isUrgent() || isWasteful())) {
            slice();
        }
        if (compaction.isRunning()) {
            sliceScheduled = true;
            loop.after((100 - effortPercent) / effortPercent, this::runScheduled);
        }
    }

    private void slice() {
        if (!compaction.isRunning()) {
            passStartNanos = loop.clock().monotonicNanos();
            hitsAtPassStart = compaction.hits();
        }
        // The effort is not lowered as the waste falls, or the end of a pass would drag on.
        effortPercent = Math.max(effortPercent, wantedEffort());
        int budget = (int) Math.min(stepRecords.get(), Integer.MAX_VALUE);
        long mark = latency.begin();
        boolean more = cron.runSlice(() -> compaction.step(budget));
        latency.end("active-defrag-cycle", mark);
        if (!more) {
            endPass();
            restUntilNanos =
                    loop.clock().monotonicNanos() + (compaction.hits() == hitsAtPassStart ? FUTILE_REST_NANOS : 0);
        }
    }

    private void endPass() {
        compaction.stop();
        activeMillis.add(passMillis());
        effortPercent = 0;
    }

    private long passMillis() {
        return effortPercent == 0 ? 0 : (loop.clock().monotonicNanos() - passStartNanos) / 1_000_000;
    }

    private boolean mayRun() {
        return enabled.get()
                && !keyspace.isPinned()
                && !keyspace.isLoading()
                && loop.clock().monotonicNanos() - restUntilNanos >= 0;
    }

    private boolean isUrgent() {
        return storage.activeBytes() > limitBytes && wasteBytes() > urgentBytes;
    }

    private boolean isWasteful() {
        return wasteBytes() >= ignoredBytes.get() && wastePercent() >= lowerPercent.get();
    }

    private long wantedEffort() {
        long least = minEffort.get();
        long most = Math.max(least, maxEffort.get());
        long scaled = (wastePercent() - lowerPercent.get())
                * (most - least)
                / Math.max(1, upperPercent.get() - lowerPercent.get());
        return isUrgent() ? most : Math.min(most, least + Math.max(0, scaled));
    }

    private long wasteBytes() {
        return storage.activeBytes() - storage.usedBytes();
    }

    private long wastePercent() {
        return wasteBytes() * 100 / Math.max(storage.usedBytes(), 1);
    }

    private Map<String, Long> counts() {
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("active_defrag_hits", compaction.hits());
        counts.put("active_defrag_misses", compaction.misses());
        counts.put("active_defrag_key_hits", compaction.keyHits());
        counts.put("active_defrag_key_misses", compaction.keyMisses());
        return counts;
    }

    private void describe(Info.Fields fields) {
        counts().forEach((name, count) -> fields.put(name, count - countsAtReset.getOrDefault(name, 0L)));
        fields.put("total_active_defrag_time", activeMillis.get() + passMillis())
                .put("current_active_defrag_time", passMillis());
    }
}
