package io.aeredis.server.feature.observe;

import io.aeredis.server.info.Info;
import io.aeredis.server.spi.Lifecycle;
import java.util.List;

/** The INFO fields about child processes. There never is one, so all are 0 but the progress of a snapshot. */
final class ForkFigures {
    private static final List<String> ALWAYS_ZERO = List.of(
            "current_cow_peak",
            "current_cow_size",
            "current_cow_size_age",
            "rdb_last_cow_size",
            "aof_last_cow_size",
            "module_fork_in_progress",
            "module_fork_last_cow_size");

    private ForkFigures() {}

    static void install(Info info, Lifecycle lifecycle) {
        info.add("stats", fields -> fields.put("latest_fork_usec", 0));
        // Added late, to come after the figures that it reads.
        lifecycle.onStart(Lifecycle.Phase.CONFIGURE, () -> info.add("persistence", ForkFigures::describe));
    }

    private static void describe(Info.Fields fields) {
        ALWAYS_ZERO.forEach(name -> fields.put(name, 0));
        double done = (double) fields.number("current_save_keys_processed");
        double total = (double) Math.max(fields.number("current_save_keys_total"), 1);
        fields.put("current_fork_perc", Decimals.fixed(100 * done / total, 2));
    }
}
