package io.aeredis.server.spi;

import io.aeredis.server.config.ConfigException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * How to shut down: whether to save, which is left to the save points if empty, whether to skip the wait for replicas,
 * and whether to go on after a failure.
 */
public record ShutdownOptions(Optional<Boolean> save, boolean now, boolean force) {
    /** Makes options that wait for no replica. */
    public ShutdownOptions(Optional<Boolean> save, boolean force) {
        this(save, true, force);
    }

    /** Reads words among SAVE, NOSAVE, NOW and FORCE, in any case. Returns nothing if they make no sense. */
    public static Optional<ShutdownOptions> parse(List<String> words) {
        Set<String> given = new HashSet<>();
        words.forEach(word -> given.add(word.toUpperCase(Locale.ROOT)));
        if (!Set.of("NOSAVE", "SAVE", "NOW", "FORCE").containsAll(given)
                || given.containsAll(Set.of("NOSAVE", "SAVE"))) {
            return Optional.empty();
        }
        boolean chosen = given.contains("SAVE") || given.contains("NOSAVE");
        return Optional.of(new ShutdownOptions(
                chosen ? Optional.of(given.contains("SAVE")) : Optional.empty(),
                given.contains("NOW"),
                given.contains("FORCE")));
    }

    static ShutdownOptions parseSetting(List<String> words) {
        return parse(words.stream()
                        .filter(word -> !word.equalsIgnoreCase("default"))
                        .toList())
                .filter(options -> !words.isEmpty())
                .orElseThrow(() -> new ConfigException(
                        "argument(s) must be one of the following: default, save, nosave, now, force"));
    }

    String words() {
        String words = (save.map(saves -> saves ? "save" : "nosave").orElse("")
                        + (now ? " now" : "")
                        + (force ? " force" : ""))
                .strip();
        return words.isEmpty() ? "default" : words;
    }
}
