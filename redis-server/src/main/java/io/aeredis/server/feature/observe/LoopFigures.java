package io.aeredis.server.feature.observe;

import io.aeredis.ae.Clock;
import io.aeredis.ae.EventLoop;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import io.aeredis.server.info.TimeSum;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;

/** Counts the turns of the event loop, and times each from its waking to its next sleep. */
final class LoopFigures {
    private final Clock clock;
    private final Counter cycles;
    private final Counter commands;
    private final TimeSum busy;
    private boolean awake;
    private long wokeNanos;
    private long commandsAtWaking;
    private long longestNanos;
    private long mostCommands;

    private LoopFigures(Clock clock, Info info) {
        this.clock = clock;
        cycles = info.counter("eventloop_cycles");
        commands = info.counter("total_commands_processed");
        busy = info.timeSum("stats", "eventloop_duration_sum");
    }

    static void install(FeatureContext context) {
        Info info = context.info();
        EventLoop loop = context.loop();
        LoopFigures figures = new LoopFigures(loop.clock(), info);
        loop.afterSleep(figures::wake);
        // By then all other hooks have been added, the one that writes the replies too.
        context.lifecycle().onStart(Lifecycle.Phase.LISTEN, () -> loop.beforeSleep(figures::sleep));
        Rate turns = new Rate(context, figures.cycles::get);
        Rate micros = new Rate(context, figures.busy::micros);
        info.add(
                "stats",
                fields -> fields.put("instantaneous_eventloop_cycles_per_sec", (long) turns.perSecond())
                        .put("instantaneous_eventloop_duration_usec", micros.growth() / Math.max(turns.growth(), 1)));
        info.add(
                "debug",
                fields -> fields.put("eventloop_duration_max", figures.longestNanos / 1000)
                        .put("eventloop_cmd_per_cycle_max", figures.mostCommands));
        info.onReset(() -> {
            figures.longestNanos = 0;
            figures.mostCommands = 0;
        });
    }

    private void wake() {
        awake = true;
        wokeNanos = clock.monotonicNanos();
        commandsAtWaking = commands.get();
    }

    private void sleep() {
        if (awake) {
            awake = false;
            long nanos = clock.monotonicNanos() - wokeNanos;
            cycles.increment();
            busy.add(nanos);
            longestNanos = Math.max(longestNanos, nanos);
            mostCommands = Math.max(mostCommands, commands.get() - commandsAtWaking);
        }
    }
}
