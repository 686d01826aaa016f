package io.aeredis.cli.prompt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The lines entered before, kept in a file that only its owner may read. */
final class History {
    private static final int MAX_LINES = 1000;
    private static final Set<String> SECRET_SETTINGS = Set.of(
            "requirepass",
            "masterauth",
            "masteruser",
            "tls-key-file-pass",
            "tls-client-key-file-pass",
            "auth-pass",
            "auth-user",
            "sentinel-pass",
            "sentinel-user");

    private final Optional<Path> file;
    private final List<String> lines = new ArrayList<>();

    History(Optional<Path> file) {
        this.file = file;
        try {
            if (file.isPresent() && Files.isRegularFile(file.get())) {
                List<String> stored = new String(Files.readAllBytes(file.get()), UTF_8)
                        .lines()
                        .toList();
                lines.addAll(stored.subList(Math.max(stored.size() - MAX_LINES, 0), stored.size()));
                if (stored.size() > 2 * MAX_LINES) {
                    Files.write(file.get(), lines);
                }
            }
        } catch (IOException ignored) {
            // The prompt works without its history.
        }
    }

    List<String> lines() {
        return lines;
    }

    /** Returns the index of the last line up to {@code from} that holds the text, or -1. */
    int findBackwards(String text, int from) {
        int at = from;
        while (at >= 0 && !lines.get(at).contains(text)) {
            at--;
        }
        return at;
    }

    /** Appends to the file, so that two prompts do not overwrite each other's lines. */
    void add(String line) {
        if (line.isBlank()
                || holdsSecret(line)
                || (!lines.isEmpty() && lines.get(lines.size() - 1).equals(line))) {
            return;
        }
        lines.add(line);
        try {
            if (file.isPresent() && !Files.exists(file.get())) {
                Files.createFile(
                        file.get(), PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
            if (file.isPresent()) {
                Files.write(file.get(), (line + "\n").getBytes(UTF_8), StandardOpenOption.APPEND);
            }
        } catch (IOException | UnsupportedOperationException ignored) {
            // In a read-only home, history lasts until the prompt ends.
        }
    }

    /** Goes by bare words, so that a password in a line with a mistyped quote is caught too. */
    private static boolean holdsSecret(String line) {
        List<String> words = List.of(line.toLowerCase(Locale.ROOT)
                .replaceAll("[\"']", "")
                .strip()
                .replaceFirst("^[-+]?\\d+\\s+", "")
                .split("\\s+", -1));
        return switch (words.get(0)) {
            case "auth" -> true;
            case "acl" -> words.contains("setuser");
            case "hello", "migrate" -> words.contains("auth") || words.contains("auth2");
            case "config", "sentinel" -> words.contains("set") && !Collections.disjoint(words, SECRET_SETTINGS);
            default -> false;
        };
    }
}
