package io.aeredis.it;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

/** Finds the programs under test, and the Redis that they are compared with. */
public final class Programs {
    private Programs() {}

    /** Returns a launcher in this project's bin folder. */
    public static Path own(String name) {
        return Path.of(System.getProperty("aeredis.home", "."), "bin", name)
                .toAbsolutePath()
                .normalize();
    }

    /** Looks in the folder that REDIS_BIN names, and then on the PATH, passing over this project's launchers. */
    public static Optional<Path> installed(String name) {
        String folders = Objects.toString(System.getenv("REDIS_BIN"), "") + File.pathSeparator + System.getenv("PATH");
        return Arrays.stream(folders.split(File.pathSeparator))
                .filter(folder -> !folder.isEmpty())
                .map(folder -> Path.of(folder, name))
                .filter(program -> Files.isExecutable(program) && !isOwn(program))
                .findFirst();
    }

    private static boolean isOwn(Path program) {
        try {
            return Files.exists(program.toRealPath().resolveSibling("launch.sh"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
