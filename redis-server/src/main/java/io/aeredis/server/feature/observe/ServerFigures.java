package io.aeredis.server.feature.observe;

import io.aeredis.ae.Clock;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.info.Info;
import io.aeredis.server.info.RandomIds;
import io.aeredis.server.info.Version;
import io.aeredis.server.spi.FeatureContext;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;

/** The fields of INFO's server section that describe the program and this run of it. */
final class ServerFigures {
    private ServerFigures() {}

    static void install(FeatureContext context) {
        Clock clock = context.loop().clock();
        long startedMillis = clock.epochMillis();
        String runId = RandomIds.next(new SecureRandom());
        String configFile = context.config().file().map(Path::toString).orElse("");
        context.info().add("server", fields -> {
            describeProgram(fields);
            Duration uptime = Duration.ofMillis(clock.epochMillis() - startedMillis);
            fields.put("redis_mode", context.mode())
                    .put("run_id", runId)
                    .put("server_time_usec", clock.epochMicros())
                    .put("uptime_in_seconds", uptime.toSeconds())
                    .put("uptime_in_days", uptime.toDays())
                    .put("lru_clock", context.keyspace().accessClock())
                    .put("config_file", Utf8.toWire(configFile));
        });
    }

    private static void describeProgram(Info.Fields fields) {
        ProcessHandle process = ProcessHandle.current();
        String system = String.join(
                " ", System.getProperty("os.name"), System.getProperty("os.version"), System.getProperty("os.arch"));
        fields.put("redis_version", Version.REDIS)
                .put("aeredis_version", Version.AEREDIS)
                .put("java_version", Runtime.version().toString())
                .put("os", system)
                .put("arch_bits", System.getProperty("sun.arch.data.model", "64"))
                .put("monotonic_clock", "System.nanoTime")
                .put("multiplexing_api", "java.nio")
                .put("atomicvar_api", "java.util.concurrent")
                .put("process_supervised", "no")
                .put("process_id", process.pid())
                .put("executable", Utf8.toWire(process.info().command().orElse("")));
        // What Redis shows when it was built without git and without GCC.
        fields.put("redis_git_sha1", "00000000").put("redis_git_dirty", 0).put("gcc_version", "0.0.0");
    }
}
