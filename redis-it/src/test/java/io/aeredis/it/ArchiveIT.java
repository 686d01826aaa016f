package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
    @Test
    void theArchiveRunsWhereverItIsUnpacked(@TempDir Path folder) throws IOException {
        Path home = Files.createDirectory(folder.resolve("with space"));
        try (DirectoryStream<Path> built = Files.newDirectoryStream(
                Programs.own("redis-server").getParent().resolveSibling("target"), "aeredis-*.tar.gz")) {
            assertEquals(
                    new Run(0, ""),
                    Run.of(
                            Path.of("tar"),
                            "-xzf",
                            built.iterator().next().toString(),
                            "-C",
                            home.toString(),
                            "--strip-components",
                            "1"));
        }
        // Every setting that the file shows, commented out or not, must exist.
        List<String> names = Files.readAllLines(home.resolve("redis.conf")).stream()
                .map(Pattern.compile("(?:# )?([a-z][a-z-]+) [^,]*[^.]")::matcher)
                .filter(Matcher::matches)
                .map(line -> line.group(1))
                .toList();
        assertTrue(names.size() > 15, names::toString);
        String port = Integer.toString(ServerProcess.freePort());
        Process server = new ProcessBuilder(home.resolve("bin/redis-server").toString(), "redis.conf", "--port", port)
                .directory(home.toFile())
                .redirectErrorStream(true)
                .start();
        try (BufferedReader log = server.inputReader()) {
            assertTrue(log.lines().anyMatch(line -> line.contains("Ready to accept connections")), "it did not start");
            List<String> arguments = new ArrayList<>(List.of("-p", port, "config", "get"));
            arguments.addAll(names);
            List<String> known = Run.of(home.resolve("bin/redis-cli"), arguments.toArray(new String[0]))
                    .output()
                    .lines()
                    .toList();
            assertEquals(
                    List.of(),
                    names.stream().filter(name -> !known.contains(name)).toList());
        } finally {
            server.destroyForcibly().onExit().join();
        }
    }
}
