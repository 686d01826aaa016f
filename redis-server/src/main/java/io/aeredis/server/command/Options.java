package io.aeredis.server.command;

import io.aeredis.ds.bytes.Slice;
import java.util.Optional;

/** A cursor over the optional words of a request. */
public final class Options {
    private Arguments arguments;
    private int position;

    Options start(Arguments request, int from) {
        arguments = request;
        position = from;
        return this;
    }

    public boolean hasNext() {
        return position < arguments.count();
    }

    public int remaining() {
        return arguments.count() - position;
    }

    /** Returns the index of the next word. */
    public int position() {
        return position;
    }

    /** Steps over the next word if it is this one. */
    public boolean accept(String word) {
        return accept(word, 0);
    }

    /** Steps over the next word if it is this one and at least {@code values} more follow it. */
    public boolean accept(String word, int values) {
        boolean matches = remaining() > values && arguments.get(position).is(word);
        position += matches ? 1 : 0;
        return matches;
    }

    /** Steps over the next word and returns the constant of its name, or returns null if there is none. */
    public <E extends Enum<E>> E accept(Class<E> choices) {
        for (E choice : choices.getEnumConstants()) {
            if (accept(choice.name())) {
                return choice;
            }
        }
        return null;
    }

    /** Steps over the next word and returns its index, for one of the parsers of {@link Arguments}. */
    public int nextIndex() {
        if (!hasNext()) {
            throw ReplyError.syntax();
        }
        return position++;
    }

    /** Steps over words that the caller knows to be there. */
    public void skip(int words) {
        position += words;
    }

    public Slice next() {
        return arguments.get(nextIndex());
    }

    /** Steps over the next word, which must be one of the two, and tells whether it was the first. */
    public boolean nextChoice(String first, String second) {
        boolean isFirst = accept(first);
        if (!isFirst && !accept(second)) {
            throw ReplyError.syntax();
        }
        return isFirst;
    }

    /** Steps over the next word, which must name one of the constants, and returns that. */
    public <E extends Enum<E>> E next(Class<E> choices) {
        return Optional.ofNullable(accept(choices)).orElseThrow(ReplyError::syntax);
    }

    public long nextInteger() {
        return arguments.integer(nextIndex());
    }

    /** Fails with a syntax error if a word is left. */
    public void expectEnd() {
        if (hasNext()) {
            throw ReplyError.syntax();
        }
    }
}
