package io.aeredis.server.config;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** How the values of a setting are read and shown. {@link SettingTypes} has the usual ones. */
public interface SettingType<T> {
    /** Reads a value, or throws a {@link ConfigException} that says what is wrong with it. */
    T parse(List<String> words);

    String format(T value);

    /** Says what values there are, for the reference. */
    String syntax();

    /** Tells whether a value is written as several words. */
    default boolean hasWords() {
        return false;
    }

    /** Returns the value of a setting that is given twice at the start. */
    default T combine(T earlier, T later) {
        return amend(earlier, later);
    }

    /** Returns the value after a change, for a type whose changes may name only a part of it. */
    default T amend(T present, T given) {
        return given;
    }

    /** Returns this type with another way to {@link #combine}. */
    default SettingType<T> accumulating(BinaryOperator<T> combiner) {
        return of(syntax(), this::format, this::parse, hasWords(), combiner);
    }

    /** Makes a type whose values are one word. */
    static <T> SettingType<T> ofWord(String syntax, Function<String, T> parser, Function<T, String> formatter) {
        return of(
                syntax,
                formatter,
                words -> {
                    if (words.size() != 1) {
                        throw new ConfigException("wrong number of arguments");
                    }
                    return parser.apply(words.get(0));
                },
                false,
                (earlier, later) -> later);
    }

    /** Makes a type whose values are any number of words, given apart or as one string. */
    static <T> SettingType<T> ofWords(String syntax, Function<List<String>, T> parser, Function<T, String> formatter) {
        return of(
                syntax,
                formatter,
                words -> parser.apply(words.size() == 1 ? Directive.split(words.get(0), "value") : words),
                true,
                (earlier, later) -> later);
    }

    private static <T> SettingType<T> of(
            String syntax,
            Function<T, String> formatter,
            Function<List<String>, T> parser,
            boolean hasWords,
            BinaryOperator<T> combiner) {
        return new SettingType<>() {
            @Override
            public boolean hasWords() {
                return hasWords;
            }

            @Override
            public T combine(T earlier, T later) {
                return combiner.apply(earlier, later);
            }

            @Override
            public T parse(List<String> words) {
                return parser.apply(words);
            }

            @Override
            public String format(T value) {
                return formatter.apply(value);
            }

            @Override
            public String syntax() {
                return syntax;
            }
        };
    }
}
