package io.aeredis.server.config;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** The settings of one server. Directives wait here until their setting is declared. */
public final class Config {
    private static final Map<String, String> SENTINEL_DEFAULTS =
            Map.of("port", "26379", "protected-mode", "no", "save", "");
    /** These would give a Sentinel data or a second role. */
    private static final Set<String> IGNORED_BY_SENTINEL =
            Set.of("save", "appendonly", "replicaof", "slaveof", "loadmodule", "cluster-enabled");

    private final Map<String, Setting<?>> byName = new HashMap<>();
    private final List<Setting<?>> settings = new ArrayList<>();
    private final List<Directive> unclaimed;
    private final Set<String> claimedNames = new HashSet<>();
    private final Map<String, Supplier<List<List<String>>>> lineSources = new LinkedHashMap<>();
    private final Set<String> rewrittenInPlace = new HashSet<>();
    private final Optional<Path> file;
    private final boolean sentinel;

    public Config(Optional<Path> file, List<Directive> directives) {
        this.file = file;
        this.unclaimed = new ArrayList<>(directives);
        sentinel = directives.stream().anyMatch(CommandLine::asksForSentinel);
        unclaimed.removeIf(directive -> sentinel && IGNORED_BY_SENTINEL.contains(directive.name()));
    }

    /** Tells whether the server was started as a Sentinel. */
    public boolean isSentinel() {
        return sentinel;
    }

    /** Starts a declaration, which {@link Setting#describedAs} ends. */
    public <T> Setting<T> setting(String name, SettingType<T> type, String defaultText) {
        return new Setting<>(
                this, name, type, sentinel ? SENTINEL_DEFAULTS.getOrDefault(name, defaultText) : defaultText);
    }

    /**
     * Takes the lines of a directive that is no setting and may be repeated, such as {@code user}, in their order.
     * CONFIG REWRITE leaves them as they are. {@link Directive#failure} makes the error for a bad one.
     */
    public List<Directive> claim(String name) {
        claimedNames.add(name);
        List<Directive> claimed = unclaimed.stream()
                .filter(directive -> directive.name().equals(name))
                .toList();
        unclaimed.removeIf(directive -> directive.name().equals(name));
        return claimed;
    }

    /**
     * Like {@link #claim(String)}, but a rewrite replaces the lines by the current ones, each as its words after the
     * name.
     */
    public List<Directive> claim(String name, Supplier<List<List<String>>> currentLines) {
        lineSources.put(name, currentLines);
        return claim(name);
    }

    /** Like {@link #claim(String, Supplier)}, but each line takes the place of one with the same first word. */
    public List<Directive> claimInPlace(String name, Supplier<List<List<String>>> currentLines) {
        rewrittenInPlace.add(name);
        return claim(name, currentLines);
    }

    /** Brings the config file up to date, or throws a {@link ConfigException} and leaves it as it was. */
    public void rewrite() {
        rewrite(false);
    }

    /** Like {@link #rewrite()}. If {@code withDefaults}, every setting gets a line. */
    public void rewrite(boolean withDefaults) {
        Path target = file.orElseThrow(() -> new ConfigException("The server is running without a config file"));
        try {
            ConfigRewrite rewrite = new ConfigRewrite(target);
            rewrite.commentOutUnless(this::isKnown);
            rewrite.update(settings, withDefaults);
            lineSources.forEach((name, source) -> {
                List<Directive> lines = source.get().stream()
                        .map(words -> new Directive(name, words, ""))
                        .toList();
                if (rewrittenInPlace.contains(name)) {
                    rewrite.replaceInPlace(name, lines);
                } else {
                    rewrite.replace(List.of(name), lines);
                }
            });
            rewrite.commit();
        } catch (IOException e) {
            throw new ConfigException("Rewriting config file: " + ConfigFile.causeOf(e), e);
        }
    }

    /** A directive that still waits for its setting counts, since not all may have been declared yet. */
    private boolean isKnown(String name) {
        return byName.containsKey(name)
                || claimedNames.contains(name)
                || name.equals(ConfigFile.INCLUDE)
                || (sentinel && IGNORED_BY_SENTINEL.contains(name))
                || unclaimed.stream().anyMatch(directive -> directive.name().equals(name));
    }

    public Optional<Path> file() {
        return file;
    }

    public List<Setting<?>> settings() {
        return Collections.unmodifiableList(settings);
    }

    public Optional<Setting<?>> find(String name) {
        return Optional.ofNullable(byName.get(name.toLowerCase(Locale.ROOT)));
    }

    public void remove(Setting<?> setting) {
        settings.remove(setting);
        byName.values().removeIf(setting::equals);
    }

    /** Fails if a directive names no setting. Called once all are declared. */
    public void rejectUnknownDirectives() {
        if (!unclaimed.isEmpty()) {
            throw unclaimed.get(0).failure("Bad directive or wrong number of arguments");
        }
    }

    /** Changes several settings at run time, given as names and values in turn: all of them, or none. */
    public void change(List<String> namesAndValues, boolean mayChangeGuarded) {
        List<Setting<?>> targets = targetsOf(namesAndValues, mayChangeGuarded);
        List<Runnable> undo = new ArrayList<>();
        List<Setting<?>> notified = new ArrayList<>();
        int current = 0;
        try {
            List<String> before = targets.stream().map(Setting::text).toList();
            for (current = 0; current < targets.size(); current++) {
                undo.add(targets.get(current).assign(List.of(namesAndValues.get(2 * current + 1))));
            }
            for (current = 0; current < targets.size(); current++) {
                if (targets.get(current).isAppliedEvenIfUnchanged()
                        || !targets.get(current).text().equals(before.get(current))) {
                    notified.add(targets.get(current));
                    targets.get(current).notifyWatchers();
                }
            }
        } catch (RuntimeException e) {
            undo.forEach(Runnable::run);
            notified.forEach(Config::restore);
            throw e instanceof ConfigException ? changeFailure(namesAndValues.get(2 * current), e.getMessage()) : e;
        }
    }

    private List<Setting<?>> targetsOf(List<String> namesAndValues, boolean mayChangeGuarded) {
        List<Setting<?>> targets = new ArrayList<>();
        for (int i = 0; i < namesAndValues.size(); i += 2) {
            String name = namesAndValues.get(i);
            Setting<?> setting = find(name)
                    .orElseThrow(() -> new ConfigException(
                            "Unknown option or number of arguments for CONFIG SET - '" + name + "'"));
            if (!setting.isMutable()) {
                throw changeFailure(name, "can't set immutable config");
            }
            if (setting.isGuarded() && !mayChangeGuarded) {
                throw changeFailure(name, "can't set protected config");
            }
            if (targets.contains(setting)) {
                throw changeFailure(name, "duplicate parameter");
            }
            targets.add(setting);
        }
        return targets;
    }

    private static void restore(Setting<?> setting) {
        try {
            setting.notifyWatchers();
        } catch (ConfigException failsAsWell) {
            // A file of the old name may be gone or damaged. Its watcher keeps what it had, and the others go on.
        }
    }

    private static ConfigException changeFailure(String name, String cause) {
        return new ConfigException("CONFIG SET failed (possibly related to argument '" + name + "') - " + cause);
    }

    void register(Setting<?> setting) {
        for (String name : setting.names()) {
            if (byName.putIfAbsent(name, setting) != null) {
                throw new ConfigException("Two settings are named '" + name + "'");
            }
        }
        settings.add(setting);
        for (Iterator<Directive> waiting = unclaimed.iterator(); waiting.hasNext(); ) {
            Directive directive = waiting.next();
            if (setting.names().contains(directive.name())) {
                waiting.remove();
                setting.apply(directive);
            }
        }
    }
}
