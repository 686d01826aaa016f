package io.aeredis.server.feature.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.Clock;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandStats;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.info.Info;
import io.aeredis.server.info.RandomIds;
import io.aeredis.server.info.Version;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/** The INFO fields about the process and its commands. */
final class ServerFigures {
    private static final double TICKS_PER_SECOND = 100;
    /** In /proc/self/stat, counted from the field after the program's name. */
    private static final int USER_TICKS_FIELD = 11;

    private ServerFigures() {}

    static void install(FeatureContext context) {
        Info info = context.info();
        Clock clock = context.loop().clock();
        long startedMillis = clock.epochMillis();
        String runId = RandomIds.next(new SecureRandom());
        String configFile = context.config().file().map(Path::toString).orElse("");
        info.add(
                "server",
                fields -> fields.put("redis_version", Version.REDIS)
                        .put("aeredis_version", Version.AEREDIS)
                        .put("java_version", Runtime.version().toString())
                        .put("redis_mode", context.mode())
                        .put(
                                "os",
                                System.getProperty("os.name") + " " + System.getProperty("os.version") + " "
                                        + System.getProperty("os.arch"))
                        .put("arch_bits", System.getProperty("sun.arch.data.model", "64"))
                        .put("monotonic_clock", "System.nanoTime")
                        .put("multiplexing_api", "java.nio")
                        .put("atomicvar_api", "java.util.concurrent")
                        .put("process_supervised", "no")
                        .put("process_id", ProcessHandle.current().pid())
                        .put("run_id", runId)
                        .put("server_time_usec", clock.epochMicros())
                        .put(
                                "uptime_in_seconds",
                                Duration.ofMillis(clock.epochMillis() - startedMillis)
                                        .toSeconds())
                        .put(
                                "uptime_in_days",
                                Duration.ofMillis(clock.epochMillis() - startedMillis)
                                        .toDays())
                        .put("lru_clock", context.keyspace().accessClock())
                        .put(
                                "executable",
                                Utf8.toWire(
                                        ProcessHandle.current().info().command().orElse("")))
                        .put("config_file", Utf8.toWire(configFile)));

        info.add("cpu", fields -> {
            putCpuTime(fields, "self", USER_TICKS_FIELD, "");
            putCpuTime(fields, "self", USER_TICKS_FIELD + 2, "_children");
            putCpuTime(fields, "thread-self", USER_TICKS_FIELD, "_main_thread");
        });
        addAbsent(context);
        CommandTable commands = context.dispatcher().commands();
        info.add("commandstats", fields -> commands.counted().forEach(command -> putStats(fields, command)));
        info.onReset(() -> commands.all().forEach(command -> command.stats().reset()));
    }

    /** Adds the fields about what this server does without, with the values that Redis has when it does so too. */
    private static void addAbsent(FeatureContext context) {
        Info info = context.info();
        info.add(
                "server",
                fields -> fields.put("redis_git_sha1", "00000000")
                        .put("redis_git_dirty", 0)
                        .put("gcc_version", "0.0.0"));

        addZeros(info, "stats", "latest_fork_usec");
        addZeros(
                info,
                "persistence",
                "current_cow_peak",
                "current_cow_size",
                "current_cow_size_age",
                "rdb_last_cow_size",
                "aof_last_cow_size",
                "module_fork_in_progress",
                "module_fork_last_cow_size");
        // Added late, to come after the figures that it reads.
        context.lifecycle()
                .onStart(Lifecycle.Phase.CONFIGURE, () -> info.add("persistence", ServerFigures::putProgress));
    }

    private static void addZeros(Info info, String section, String... names) {
        info.add(section, fields -> Arrays.stream(names).forEach(name -> fields.put(name, fields.number(name))));
    }

    private static void putProgress(Info.Fields fields) {
        double done = (double) fields.number("current_save_keys_processed");
        fields.put(
                "current_fork_perc",
                fixed(100 * done / (double) Math.max(fields.number("current_save_keys_total"), 1), 2));
    }

    /** Returns the text of a file under /proc, or nothing on a system without it. */
    static Optional<String> readProc(String name) {
        try {
            return Optional.of(Files.readString(Path.of("/proc", name), ISO_8859_1));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    static String fixed(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    private static void putCpuTime(Info.Fields fields, String whose, int userField, String suffix) {
        readProc(whose + "/stat").ifPresent(stat -> {
            String[] columns = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            fields.put("used_cpu_user" + suffix, fixed(Long.parseLong(columns[userField]) / TICKS_PER_SECOND, 6));
            fields.put("used_cpu_sys" + suffix, fixed(Long.parseLong(columns[userField + 1]) / TICKS_PER_SECOND, 6));
        });
    }

    private static void putStats(Info.Fields fields, Command command) {
        CommandStats stats = command.stats();
        if (stats.calls() + stats.rejectedCalls() > 0) {
            fields.put(
                    "cmdstat_" + command.name(),
                    "calls=" + stats.calls() + ",usec=" + stats.micros()
                            + ",usec_per_call=" + fixed((double) stats.micros() / Math.max(stats.calls(), 1), 2)
                            + ",rejected_calls=" + stats.rejectedCalls() + ",failed_calls=" + stats.failedCalls());
        }
    }
}
