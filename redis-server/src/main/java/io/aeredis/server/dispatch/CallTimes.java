package io.aeredis.server.dispatch;

import io.aeredis.server.client.Client;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import io.aeredis.server.info.LatencyEvents;
import io.aeredis.server.info.TimeSum;

/** Keeps the books on finished commands. One that is not slow costs a few additions and comparisons. */
public final class CallTimes {
    /** Hears of a command that took long. The request lasts only for the call. */
    @FunctionalInterface
    public interface SlowListener {
        void tookLong(Client client, Command command, Arguments request, long nanos);
    }

    private final Counter processed;
    private final TimeSum requestTime;
    private final LatencyEvents latency;
    private boolean keepsHistograms;
    private long slowNanos = Long.MAX_VALUE;
    private SlowListener slowListener;

    CallTimes(Info info) {
        processed = info.counter("total_commands_processed");
        requestTime = info.timeSum("stats", "eventloop_duration_cmd_sum");
        latency = info.latency();
    }

    public void setKeepsHistograms(boolean on) {
        keepsHistograms = on;
    }

    public void setSlowListener(long thresholdNanos, SlowListener listener) {
        slowNanos = thresholdNanos;
        slowListener = listener;
    }

    /** A handler has returned, if only to block. */
    void ran(Call call, boolean outermost) {
        if (outermost) {
            requestTime.add(call.durationNanos());
        }
        if (latency.wouldKeep(call.durationNanos())) {
            latency.report(call.command().is(CommandFlag.FAST) ? "fast-command" : "command", call.durationNanos());
        }
    }

    /** A command has been answered. Its time is that of all its runs, without the wait between them. */
    void finished(Client client, Command command, Arguments request, long nanos, boolean failed) {
        command.stats().recordCall(nanos, failed);
        processed.increment();
        if (keepsHistograms) {
            command.stats().recordInHistogram(nanos);
        }
        if (nanos >= slowNanos) {
            slowListener.tookLong(client, command, request, nanos);
        }
    }
}
