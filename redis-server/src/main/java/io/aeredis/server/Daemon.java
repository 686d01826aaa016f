package io.aeredis.server;

import io.aeredis.server.config.CommandLine;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs the server in the background. A JVM cannot fork, so it starts a second one with the same arguments, in a session
 * of its own where there is a {@code setsid} program. The first one ends once the second is ready, or has said why not.
 */
final class Daemon {
    private static final String PROPERTY = "aeredis.detached";
    private static final String READY = "aeredis: ready";

    private Daemon() {}

    /** Declares the setting. Only the program obeys it: an embedded server stays in its application. */
    static Setting<Boolean> declare(Config config) {
        return config.setting("daemonize", SettingTypes.yesNo(), "no")
                .immutable()
                .describedAs("Whether the redis-server program goes on in the background. Set logfile with it.");
    }

    static boolean isThisProcess() {
        return Boolean.getBoolean(PROPERTY);
    }

    static boolean isWanted(CommandLine commandLine) {
        return !isThisProcess()
                && declare(new Config(commandLine.file(), commandLine.directives()))
                        .get();
    }

    /** Starts the daemon with the given standard input, and returns the exit code for this process. */
    static int start(List<String> arguments, byte[] input) throws IOException {
        Process daemon = new ProcessBuilder(command(arguments))
                .redirectOutput(Redirect.DISCARD)
                .start();
        try (OutputStream toDaemon = daemon.getOutputStream()) {
            toDaemon.write(input);
        }
        try (BufferedReader messages = daemon.errorReader()) {
            for (String line = messages.readLine(); line != null; line = messages.readLine()) {
                if (line.equals(READY)) {
                    return 0;
                }
                System.err.println(line);
            }
        }
        return daemon.onExit().join().exitValue();
    }

    /** Lets the process that started this one end. */
    static void reportReady() {
        System.err.println(READY);
        System.err.close();
    }

    private static List<String> command(List<String> arguments) {
        List<String> command = new ArrayList<>();
        Stream.of("/usr/bin/setsid", "/bin/setsid")
                .filter(program -> Files.isExecutable(Path.of(program)))
                .findFirst()
                .ifPresent(command::add);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.add("-D" + PROPERTY + "=true");
        Module module = Main.class.getModule();
        command.addAll(
                module.isNamed()
                        ? List.of("-m", module.getName() + "/" + Main.class.getName())
                        : List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(arguments);
        return command;
    }
}
