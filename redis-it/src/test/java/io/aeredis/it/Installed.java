package io.aeredis.it;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Finds programs that a test needs, and skips it, saying why, where one is missing. */
public final class Installed {
    private Installed() {}

    public static Path program(String name) {
        Optional<Path> program = Programs.installed(name);
        skipUnless(program.isPresent(), name + " is not installed");
        return program.orElseThrow();
    }

    /** Finds a later Redis than Debian's, where .ci/run installs it. */
    public static Path laterRedis(String version) {
        Path program = Path.of(System.getProperty("user.home"), ".cache/aeredis/redis-" + version, "bin/redis-server");
        skipUnless(Files.isExecutable(program), "the later Redis " + program + " is not installed");
        return program;
    }

    public static void skipUnless(boolean condition, String reason) {
        if (!condition) {
            System.err.println("Skipping a test: " + reason);
        }
        assumeTrue(condition, reason);
    }
}
