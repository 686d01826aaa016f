package io.aeredis.server.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** One setting: its declaration and its current value. {@link Config#setting} starts a declaration. */
public final class Setting<T> {
    private final Config config;
    private final List<String> names = new ArrayList<>();
    private final SettingType<T> type;
    private final String defaultText;
    private final List<Consumer<T>> watchers = new ArrayList<>();
    private String description;
    private boolean mutable = true;
    private boolean guarded;
    private Directive lastDirective;
    private T value;

    Setting(Config config, String name, SettingType<T> type, String defaultText) {
        this.config = config;
        this.names.add(name);
        this.type = type;
        this.defaultText = defaultText;
        this.value = type.parse(List.of(defaultText));
    }

    /** Adds an older name. */
    public Setting<T> alias(String name) {
        names.add(name);
        return this;
    }

    /** Keeps CONFIG SET from changing it. */
    public Setting<T> immutable() {
        mutable = false;
        return this;
    }

    /** Lets CONFIG SET change it only as {@code enable-protected-configs} allows. */
    public Setting<T> guarded() {
        guarded = true;
        return this;
    }

    /** Ends the declaration. From here on the setting has the value that the file or the command line gave it. */
    public Setting<T> describedAs(String text) {
        description = text;
        config.register(this);
        return this;
    }

    /** Calls the watcher now, and after each change. It may refuse a value by throwing a {@link ConfigException}. */
    public Setting<T> watch(Consumer<T> watcher) {
        watcher.accept(value);
        return onChange(watcher);
    }

    /** Like {@link #watch}, without the first call. */
    public Setting<T> onChange(Consumer<T> watcher) {
        watchers.add(watcher);
        return this;
    }

    public T get() {
        return value;
    }

    /** Changes the value without calling the watchers, for an owner that has settled on another than it was given. */
    public void set(T newValue) {
        value = newValue;
    }

    public String name() {
        return names.get(0);
    }

    /** Returns the name, followed by the aliases. */
    public List<String> names() {
        return Collections.unmodifiableList(names);
    }

    public String text() {
        return type.format(value);
    }

    public String defaultText() {
        return defaultText;
    }

    public String syntax() {
        return type.syntax();
    }

    public String description() {
        return description;
    }

    public boolean isMutable() {
        return mutable;
    }

    public boolean isGuarded() {
        return guarded;
    }

    /** Tells whether a file or an argument gave it a value. */
    public boolean wasGiven() {
        return lastDirective != null;
    }

    void apply(Directive directive) {
        T given = type.parse(directive.words());
        value = lastDirective != null && lastDirective.hasSourceOf(directive) ? type.combine(value, given) : given;
        lastDirective = directive;
    }

    /** Takes a new value, and returns the step that brings the old one back. */
    Runnable assign(List<String> words) {
        T previous = value;
        value = type.parse(words);
        return () -> value = previous;
    }

    void notifyWatchers() {
        watchers.forEach(watcher -> watcher.accept(value));
    }
}
