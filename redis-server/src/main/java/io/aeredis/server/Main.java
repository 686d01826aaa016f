package io.aeredis.server;

import io.aeredis.ae.Clock;
import io.aeredis.server.config.CommandLine;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.info.Version;
import io.aeredis.server.log.LogSink;
import io.aeredis.server.log.RedisFormatSink;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.Security;
import java.util.List;
import java.util.Optional;

/** The redis-server program. */
final class Main {
    private static final String USAGE = """
            Usage: redis-server [/path/to/redis.conf] [--name value ...] [-]
                   redis-server /path/to/sentinel.conf --sentinel
                   redis-server --version | --help

            Options are the settings of redis.conf, and override the file.
            A dash reads more settings from standard input.

              redis-server --port 7777
              redis-server /etc/redis/redis.conf --loglevel verbose""";

    private Main() {}

    public static void main(String[] arguments) {
        switch (CommandLine.afterMode(List.of(arguments)).stream().findFirst().orElse("")) {
            case "-v", "--version" ->
                System.out.println("Redis server v=" + Version.REDIS + " aeredis=" + Version.AEREDIS + " java="
                        + Runtime.version());
            case "-h", "--help" -> System.out.println(USAGE);
            default -> System.exit(serve(List.of(arguments)));
        }
    }

    private static int serve(List<String> arguments) {
        ServerThread server;
        try {
            byte[] input = CommandLine.readsInput(arguments) ? System.in.readAllBytes() : new byte[0];
            Optional<Path> defaults =
                    Optional.ofNullable(System.getenv("AEREDIS_DEFAULTS")).map(Path::of);
            CommandLine commandLine = CommandLine.parse(arguments, new ByteArrayInputStream(input), defaults);
            if (Daemon.isWanted(commandLine)) {
                return Daemon.start(arguments, input);
            }
            Config config = new Config(commandLine.file(), commandLine.directives());
            if (config.isSentinel()) {
                // A restarted container has a new address under its old name, and the JVM would keep the old one for 30
                // s.
                Security.setProperty("networkaddress.cache.ttl", "1");
                Security.setProperty("networkaddress.cache.negative.ttl", "1");
            } else {
                WarmUp.start();
            }
            LogSink console = RedisFormatSink.toStream(System.out, Clock.SYSTEM, config);
            server = ServerThread.start(new Launch(config, Clock.SYSTEM, console, false, false, List.of()));
            Signals.forwardTo(server);
            server.awaitReady();
        } catch (ConfigException | StartupException | InvalidPathException | IOException e) {
            System.err.println(e.getMessage());
            return 1;
        }

        if (Daemon.isThisProcess()) {
            Daemon.reportReady();
        }
        return server.awaitEnd() ? 0 : 1;
    }
}
