package io.aeredis.server.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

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
    private boolean secret;
    private boolean appliedEvenIfUnchanged;
    private boolean hidden;
    private boolean fixedWhileLoading;
    private boolean alwaysRewritten;
    private boolean given;
    private T value;

    Setting(Config config, String name, SettingType<T> type, String defaultText) {
        this.config = config;
        this.names.add(name.toLowerCase(Locale.ROOT));
        this.type = type;
        this.defaultText = defaultText;
        this.value = type.parse(List.of(defaultText));
    }

    /** Adds an older name. */
    public Setting<T> alias(String name) {
        names.add(name.toLowerCase(Locale.ROOT));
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

    /** Keeps the value out of the log, error messages and whatever else shows commands. */
    public Setting<T> secret() {
        secret = true;
        return this;
    }

    /** Has CONFIG SET call the watchers even with the value that it had, as for a file that is to be read again. */
    public Setting<T> appliedEvenIfUnchanged() {
        appliedEvenIfUnchanged = true;
        return this;
    }

    /** Has CONFIG GET show it only when asked by its exact name. */
    public Setting<T> hidden() {
        hidden = true;
        return this;
    }

    /** Keeps CONFIG SET from changing it while data is being loaded. */
    public Setting<T> fixedWhileLoading() {
        fixedWhileLoading = true;
        return this;
    }

    /**
     * Has CONFIG REWRITE spell it out in any case, since its default or its text depends on where the server starts.
     */
    Setting<T> alwaysRewritten() {
        alwaysRewritten = true;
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

    public boolean isSecret() {
        return secret;
    }

    public boolean isHidden() {
        return hidden;
    }

    public boolean isFixedWhileLoading() {
        return fixedWhileLoading;
    }

    public boolean isDefault() {
        return followsFrom(List.of());
    }

    boolean isAppliedEvenIfUnchanged() {
        return appliedEvenIfUnchanged;
    }

    boolean isAlwaysRewritten() {
        return alwaysRewritten;
    }

    public boolean isGuarded() {
        return guarded;
    }

    /** Tells whether a file or an argument gave it a value. */
    public boolean wasGiven() {
        return given;
    }

    void apply(Directive directive) {
        try {
            value = after(value, given, directive);
        } catch (ConfigException e) {
            throw secret ? directive.failure(e.getMessage()) : directive.failureWithValue(e.getMessage());
        }
        given = true;
    }

    /** Tells whether a start with these directives would give the present value. */
    boolean followsFrom(List<Directive> directives) {
        T result = type.parse(List.of(defaultText));
        boolean repeated = false;
        try {
            for (Directive directive : directives) {
                if (names.contains(directive.name())) {
                    result = after(result, repeated, directive);
                    repeated = true;
                }
            }
        } catch (ConfigException editedSinceTheStart) {
            return false;
        }
        return type.format(result).equals(text());
    }

    /** Returns the present value as a directive. */
    Directive directive() {
        List<String> words = type.hasWords() ? Directive.split(text(), name()) : List.of();
        return new Directive(name(), words.size() > 1 ? words : List.of(text()), "");
    }

    /**
     * Returns what gives the present value after other directives. Where those would add to it, it is emptied first.
     */
    List<Directive> directivesAfter(List<Directive> earlier) {
        List<Directive> afresh = List.of(new Directive(name(), List.of(""), ""), directive());
        boolean addsUp = !followsFrom(
                Stream.concat(earlier.stream(), Stream.of(directive())).toList());
        return addsUp && followsFrom(afresh) ? afresh : List.of(directive());
    }

    private T after(T present, boolean repeated, Directive directive) {
        T parsed = type.parse(directive.words());
        return repeated ? type.combine(present, parsed) : type.amend(present, parsed);
    }

    /** Takes a new value, and returns the step that brings the old one back. */
    Runnable assign(List<String> words) {
        T previous = value;
        value = type.amend(value, type.parse(words));
        return () -> value = previous;
    }

    void notifyWatchers() {
        watchers.forEach(watcher -> watcher.accept(value));
    }
}
