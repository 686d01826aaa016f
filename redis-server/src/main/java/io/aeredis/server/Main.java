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
import java.util.List;
import java.util.Optional;

/** The redis-server program. */
final class Main {
    private static final String USAGE = """
            Usage: redis-server [/path/to/redis.conf] [--name value ...] [-]
                   redis-server --version | --help

            Options are the settings of redis.conf, and override the file.
            A dash reads more settings from standard input.

              redis-server --port 7777
              redis-server /etc/redis/redis.conf --loglevel verbose""";

    private Main() {}

    public static void main(String[] arguments) {
        switch (arguments.length == 0 ? "" : arguments[0]) {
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
            WarmUp.start();
            LogSink console = RedisFormatSink.toStream(System.out, Clock.SYSTEM);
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
