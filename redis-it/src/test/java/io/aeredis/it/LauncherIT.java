package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
    private static final Path SERVER = Programs.own("redis-server");

    @Test
    void throughASymlinkTheProcessIsTheServerAndEndsCleanlyOnSigterm(@TempDir Path folder) throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("linked"), SERVER);
        Path pidFile = folder.resolve("pid");
        try (ServerProcess server = new ServerProcess(link, "--pidfile", pidFile.toString())) {
            assertEquals(server.process().pid() + "\n", Files.readString(pidFile));
            server.process().destroy();
            assertEquals(0, exitCodeOf(server));
            String line = "(?m)^" + server.process().pid()
                    + ":M \\d\\d \\w{3} \\d{4} \\d\\d:\\d\\d:\\d\\d\\.\\d{3} \\* Ready to accept connections tcp$";
            assertTrue(Pattern.compile(line).matcher(server.log()).find(), server.log());
            assertTrue(server.log().endsWith("bye bye...\n"));
            assertFalse(Files.exists(pidFile));
        }
    }

    @Test
    void shutdownEndsTheProcess() throws IOException {
        try (ServerProcess server = new ServerProcess(SERVER)) {
            assertEquals(
                    new Run(0, ""),
                    Run.of(Programs.own("redis-cli"), "-p", Integer.toString(server.port()), "shutdown"));
            assertEquals(0, exitCodeOf(server));
        }
    }

    @Test
    void aBadSettingIsOneLine(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("redis.conf"), "bind 127.0.0.1\nhz fast\n");
        Run run = Run.of(SERVER, file.toString(), "--loglevel", "warning");
        assertEquals(new Run(1, file + ", line 2: 'hz \"fast\"': argument couldn't be parsed into an integer\n"), run);
    }

    @Test
    void javaOptsOverrideTheLaunchersFlags() throws IOException {
        Run run = Run.of(
                Path.of("env"),
                "JAVA_OPTS=-Xmx77m -XX:+UseG1GC -XX:+PrintCommandLineFlags",
                SERVER.toString(),
                "--version");
        assertEquals(0, run.exitCode(), run.output());
        assertTrue(
                run.output().contains("-XX:MaxHeapSize=" + (77 << 20))
                        && !run.output().contains("SerialGC"),
                run.output());
    }

    @Test
    void theModulePathFindsWhatTheClassPathDoes(@TempDir Path folder) throws IOException {
        String jars = Stream.of("redis-ae", "redis-ds", "redis-persist", "redis-server")
                .map(module -> SERVER.getParent()
                        .resolveSibling(module)
                        .resolve("target")
                        .resolve(module + ".jar")
                        .toString())
                .collect(Collectors.joining(File.pathSeparator));
        Path launcher = Files.writeString(
                folder.resolve("modular"),
                "#!/bin/sh\nexec '" + System.getProperty("java.home") + "/bin/java' -p '" + jars
                        + "' -m io.aeredis.server/io.aeredis.server.Main \"$@\"\n");
        assertTrue(launcher.toFile().setExecutable(true));
        try (ServerProcess modular = new ServerProcess(launcher);
                ServerProcess plain = new ServerProcess(SERVER);
                RespClient first = modular.connect();
                RespClient second = plain.connect()) {
            for (String command : List.of(
                    "COMMAND LIST",
                    "INFO cluster",
                    "SADD s m",
                    "HSET h f v",
                    "LPUSH l e",
                    "ZADD z 1 m",
                    "XADD x 1-1 f v")) {
                RespValue reply = second.call(command.split(" "));
                assertFalse(reply instanceof RespValue.Failure, command);
                assertEquals(reply, first.call(command.split(" ")));
            }
        }
    }

    private static int exitCodeOf(ServerProcess server) {
        return server.process().onExit().orTimeout(60, TimeUnit.SECONDS).join().exitValue();
    }
}
