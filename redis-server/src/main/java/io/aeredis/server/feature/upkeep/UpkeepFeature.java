package io.aeredis.server.feature.upkeep;

import io.aeredis.ae.EventLoop;
import io.aeredis.ds.KeyTable;
import io.aeredis.ds.Reclaimer;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import io.aeredis.server.info.LatencyEvents;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.LazyFree;
import io.aeredis.server.spi.Cron;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.math.BigDecimal;

/** Schedules the background work on the data. */
public final class UpkeepFeature implements Feature {
    /** With slices of a millisecond, expiry takes at most a quarter of the time. */
    private static final long EXPIRY_PAUSE_MILLIS = 3;

    private Keyspace keyspace;
    private Cron cron;
    private EventLoop loop;
    private Dispatcher dispatcher;
    private ActiveExpiry expiry;
    private boolean expiryRoundOpen;
    private LatencyEvents latency;
    private Counter slicesCutShort;
    private long expiryNanos;

    @Override
    public String name() {
        return "upkeep";
    }

    @Override
    public void install(FeatureContext context) {
        keyspace = context.keyspace();
        cron = context.cron();
        loop = context.loop();
        dispatcher = context.dispatcher();
        expiry = new ActiveExpiry(keyspace, context.config());
        latency = context.info().latency();
        slicesCutShort = context.info().counter("expired_time_cap_reached_count");
        context.info()
                .add(
                        "stats",
                        fields -> fields.put("expire_cycle_cpu_milliseconds", expiryNanos / 1_000_000)
                                .put(
                                        "expired_stale_perc",
                                        BigDecimal.valueOf(Math.round(expiry.staleShare() * 10_000), 2)
                                                .toString()));
        context.info().onReset(() -> expiryNanos = 0);
        Setting<Boolean> rehashes = context.config()
                .setting("activerehashing", SettingTypes.yesNo(), "yes")
                .describedAs("Whether periodic work finishes the resizing of the key tables.");
        cron.add(() -> {
            if (!expiryRoundOpen) {
                expireSlice();
            }
            if (rehashes.get()) {
                rehashSlice();
            }
        });
        Reclaimer reclaimer = keyspace.storage().reclaimer();
        loop.beforeSleep(() -> {
            if (reclaimer.pendingCount() > 0 && cron.runSlice(reclaimer::step)) {
                loop.stayAwake();
            }
        });
        context.info()
                .add(
                        "memory",
                        fields -> fields.put("lazyfree_pending_objects", reclaimer.pendingCount())
                                .put("lazyfreed_objects", reclaimer.finishedCount()));
        context.info().onReset(reclaimer::resetFinishedCount);
        for (LazyFree cause : LazyFree.values()) {
            context.config()
                    .setting(cause.settingName(), SettingTypes.yesNo(), "no")
                    .describedAs(cause.description())
                    .watch(on -> keyspace.setLazy(cause, on));
        }
        context.info().add("keyspace", this::describeDatabases);
    }

    private void expireSlice() {
        expiryRoundOpen = false;
        if (keyspace.expiresActively()) {
            long startNanos = loop.clock().monotonicNanos();
            dispatcher.runUnit(() -> expiryRoundOpen = cron.runSlice(expiry::step));
            long nanos = loop.clock().monotonicNanos() - startNanos;
            expiryNanos += nanos;
            latency.report("expire-cycle", nanos);
        }
        if (expiryRoundOpen) {
            slicesCutShort.increment();
            loop.after(EXPIRY_PAUSE_MILLIS, this::expireSlice);
        }
    }

    private void rehashSlice() {
        for (Database database : keyspace.databases()) {
            if (database.table().rehashStep()) {
                cron.runSlice(database.table()::rehashStep);
                return;
            }
        }
    }

    private void describeDatabases(Info.Fields fields) {
        for (Database database : keyspace.databases()) {
            KeyTable table = database.table();
            if (table.size() > 0) {
                fields.put(
                        "db" + database.index(),
                        "keys=" + table.size() + ",expires=" + table.expiringSize() + ",avg_ttl="
                                + expiry.averageTtlMillis(database) + ",subexpiry=" + table.withExpiringFieldsSize());
            }
        }
    }
}
