package io.aeredis.server.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** The {@code dir} setting. A JVM cannot change its working directory, so relative file names are resolved here. */
public final class DataFolder {
    private final Setting<Path> folder;
    private final boolean embedded;
    private final boolean sentinel;
    private final String writerId;

    public DataFolder(Config config, boolean embedded) {
        this.embedded = embedded;
        this.sentinel = config.isSentinel();
        this.writerId = ProcessHandle.current().pid() + (embedded ? "-" + UUID.randomUUID() : "");
        SettingType<Path> path = SettingTypes.path();
        SettingType<Path> existing =
                SettingType.ofWord("path", word -> existingFolder(path.parse(List.of(word))), path::format);
        folder = config.setting("dir", existing, ".")
                .guarded()
                .fixedWhileLoading()
                .alwaysRewritten()
                .describedAs("The folder against which relative file names are resolved.");
    }

    /** Tells whether the server shares its JVM with an application. */
    public boolean isEmbedded() {
        return embedded;
    }

    /**
     * An embedded server does not pick up files from its application's working directory unless it is told to. A
     * Sentinel never does.
     */
    public boolean isReadAtStart() {
        return !sentinel && (!embedded || folder.wasGiven());
    }

    /** Returns what sets this server's temporary files apart: the process id, and more where servers share a JVM. */
    public String writerId() {
        return writerId;
    }

    public Path path() {
        return folder.get();
    }

    /** Returns the file that a setting names, or nothing if the name is empty. */
    public Optional<Path> resolve(Path name) {
        return name.toString().isEmpty()
                ? Optional.empty()
                : Optional.of(folder.get().resolve(name));
    }

    private static Path existingFolder(Path path) {
        if (!Files.isDirectory(path)) {
            throw new ConfigException("No such file or directory");
        }
        return path.toAbsolutePath().normalize();
    }
}
