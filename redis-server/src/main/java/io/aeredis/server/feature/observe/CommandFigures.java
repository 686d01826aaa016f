package io.aeredis.server.feature.observe;

import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandStats;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.info.Info;

/** The commandstats section of INFO. */
final class CommandFigures {
    private CommandFigures() {}

    static void install(Info info, CommandTable commands) {
        info.add("commandstats", fields -> commands.counted().forEach(command -> putStats(fields, command)));
        info.onReset(() -> commands.all().forEach(command -> command.stats().reset()));
    }

    private static void putStats(Info.Fields fields, Command command) {
        CommandStats stats = command.stats();
        if (stats.calls() + stats.rejectedCalls() > 0) {
            fields.put(
                    "cmdstat_" + command.name(),
                    "calls=" + stats.calls() + ",usec=" + stats.micros()
                            + ",usec_per_call="
                            + Decimals.fixed((double) stats.micros() / Math.max(stats.calls(), 1), 2)
                            + ",rejected_calls=" + stats.rejectedCalls() + ",failed_calls=" + stats.failedCalls());
        }
    }
}
