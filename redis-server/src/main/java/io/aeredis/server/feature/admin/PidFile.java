package io.aeredis.server.feature.admin;

import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The file that holds the process id while the server runs. As in Redis, failing to write it is only logged. */
final class PidFile {
    private PidFile() {}

    static void install(FeatureContext context) {
        Setting<Path> name = context.config()
                .setting("pidfile", SettingTypes.path(), "")
                .immutable()
                .describedAs("A file that holds the process id while the server runs; empty for none,"
                        + " or for /var/run/redis.pid with daemonize.");
        Lifecycle lifecycle = context.lifecycle();
        boolean isDaemon = context.config()
                .find("daemonize")
                .filter(daemonize -> !daemonize.isDefault())
                .isPresent();
        context.folder()
                .resolve(name.get())
                .or(() -> isDaemon ? Optional.of(Path.of("/var/run/redis.pid")) : Optional.empty())
                .ifPresent(
                        file -> lifecycle.onStart(Lifecycle.Phase.LOAD, () -> write(file, lifecycle, context.log())));
    }

    private static void write(Path file, Lifecycle lifecycle, Log log) {
        try {
            Files.writeString(file, ProcessHandle.current().pid() + "\n");
        } catch (IOException e) {
            log.warning("Failed to write PID file: " + e);
            return;
        }
        lifecycle.onStop(() -> {
            try {
                Files.deleteIfExists(file);
            } catch (IOException e) {
                log.warning("Failed to remove PID file: " + e);
            }
        });
    }
}
