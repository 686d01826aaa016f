package io.aeredis.server.spi;

import io.aeredis.ae.Clock;
import io.aeredis.ae.EventLoop;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Info;
import io.aeredis.server.info.TimeSum;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.Predicate;

/** Periodic work, which runs {@code hz} times a second. */
public final class Cron {
    private static final long SLICE_NANOS = 1_000_000;
    private static final long MAX_HZ = 500;
    private static final long MAX_CLIENTS_PER_TICK = 200;

    private final List<Runnable> tasks = new ArrayList<>();
    private final Clock clock;
    private final TimeSum busy;
    private final Setting<Long> hz;
    private final Setting<Boolean> dynamic;
    private final IntSupplier clientCount;
    private boolean paused;

    public Cron(EventLoop loop, Config config, Info info, IntSupplier clientCount) {
        this.clientCount = clientCount;
        dynamic = config.setting("dynamic-hz", SettingTypes.yesNo(), "yes")
                .describedAs("Whether hz is raised with the number of clients, so that each tick stays short.");
        clock = loop.clock();
        busy = info.timeSum("debug", "eventloop_duration_cron_sum");
        hz = config.setting("hz", SettingTypes.integer(0, Integer.MAX_VALUE), "10")
                .describedAs("How many times a second periodic work runs; held between 1 and 500.");
        hz.watch(value -> hz.set(Math.max(1, Math.min(value, MAX_HZ))));
        info.add("server", fields -> fields.put("hz", hz()).put("configured_hz", hz.get()));
        loop.every(() -> 1000 / hz(), this::tick);
    }

    /** Returns how many ticks a second there are now. */
    public long hz() {
        long rate = hz.get();
        while (dynamic.get() && rate < MAX_HZ && clientCount.getAsInt() / rate > MAX_CLIENTS_PER_TICK) {
            rate *= 2;
        }
        return Math.min(rate, MAX_HZ);
    }

    public void add(Runnable task) {
        tasks.add(task);
    }

    /** Drops the callbacks of a module that is being unloaded. */
    public void forget(Predicate<Object> belongs) {
        tasks.removeIf(belongs);
    }

    public void setPaused(boolean paused) {
        this.paused = paused;
    }

    /** Repeats a small step, which returns whether more is left, for about a millisecond. Returns its last answer. */
    public boolean runSlice(BooleanSupplier step) {
        long startNanos = clock.monotonicNanos();
        boolean more;
        do {
            more = step.getAsBoolean();
        } while (more && clock.monotonicNanos() - startNanos < SLICE_NANOS);
        return more;
    }

    private void tick() {
        if (!paused) {
            long startNanos = clock.monotonicNanos();
            tasks.forEach(Runnable::run);
            busy.add(clock.monotonicNanos() - startNanos);
        }
    }
}
