package io.aeredis.server.feature.sentinel;

import io.aeredis.server.command.CommandTable;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.feature.sentinel.machine.Reports;
import io.aeredis.server.feature.sentinel.machine.Sentinel;
import io.aeredis.server.info.RandomIds;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Set;

/** Turns a server that was started with {@code --sentinel} into a Sentinel. */
public final class SentinelFeature implements Feature {
    private static final Set<String> KEPT_COMMANDS = Set.of(
            "acl",
            "auth",
            "client",
            "command",
            "hello",
            "info",
            "ping",
            "psubscribe",
            "punsubscribe",
            "shutdown",
            "subscribe",
            "unsubscribe");

    @Override
    public String name() {
        return "sentinel";
    }

    @Override
    public void install(FeatureContext context) {
        Config config = context.config();
        if (!config.isSentinel()) {
            config.claim("sentinel").stream().findFirst().ifPresent(directive -> {
                throw directive.failure("sentinel directive while not in sentinel mode");
            });
            return;
        }
        requireWritableFile(config);
        Host host = new Host(context);
        Sentinel sentinel = new Sentinel(host, RandomIds.next(new SecureRandom()));
        Scripts scripts = host.scripts();
        SentinelFile file = new SentinelFile(sentinel, scripts::isRunnable);
        file.load(config.claimInPlace("sentinel", file::lines));

        Lifecycle lifecycle = context.lifecycle();
        lifecycle.onStart(Lifecycle.Phase.ASSEMBLE, () -> {
            removeOtherCommands(context.dispatcher().commands());
            new QueryCommands(sentinel, scripts).declare(context);
            new ControlCommands(sentinel, context.log()).declare(context);
            new OptionCommands(sentinel, scripts, config).declare(context);
        });
        context.info()
                .add("sentinel", fields -> Reports.summarize(sentinel, scripts.running(), scripts.queued(), fields));
        lifecycle.onStart(Lifecycle.Phase.LOAD, () -> start(context, sentinel, scripts));
        lifecycle.onStop(host::close);
    }

    private static void start(FeatureContext context, Sentinel sentinel, Scripts scripts) {
        sentinel.save();
        context.log().notice("Sentinel ID is " + sentinel.id());
        sentinel.groups().forEach(ControlCommands::announceMonitoring);
        context.loop().every(sentinel::nextTickMillis, () -> {
            sentinel.tick();
            scripts.tick(sentinel);
        });
        context.lifecycle().onStop(sentinel::saveChanges);
    }

    private static void requireWritableFile(Config config) {
        Path file = config.file()
                .orElseThrow(() -> new ConfigException("Sentinel needs config file on disk to save state. Exiting..."));
        if (!Files.isWritable(file)) {
            throw new ConfigException(
                    "Sentinel config file " + file + " is not writable: Permission denied. Exiting...");
        }
    }

    private static void removeOtherCommands(CommandTable commands) {
        commands.topLevel().stream()
                .filter(command -> !KEPT_COMMANDS.contains(command.name()))
                .toList()
                .forEach(commands::remove);
        commands.find("client|no-touch").ifPresent(commands::remove);
    }
}
