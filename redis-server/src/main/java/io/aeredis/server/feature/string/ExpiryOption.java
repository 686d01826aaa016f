package io.aeredis.server.feature.string;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.ExpiryUnit;

/**
 * What SET, MSETEX or GETEX is told about the expiry: a time, or one word in its place. Either may be repeated, but not
 * mixed with another. An instance is reused, so that reading allocates nothing.
 */
final class ExpiryOption {
    private final String word;
    private boolean hasWord;
    private ExpiryUnit unit;
    private int timeIndex;

    /** The word is KEEPTTL or PERSIST. */
    ExpiryOption(String word) {
        this.word = word;
    }

    void reset() {
        hasWord = false;
        unit = null;
    }

    /** Steps over the next option, which must be this one. */
    void read(Options options) {
        if (unit == null && options.accept(word)) {
            hasWord = true;
            return;
        }
        ExpiryUnit given = ExpiryUnit.accept(options);
        if (given == null || hasWord || (unit != null && unit != given)) {
            throw ReplyError.syntax();
        }
        unit = given;
        timeIndex = options.nextIndex();
    }

    boolean hasWord() {
        return hasWord;
    }

    boolean hasTime() {
        return unit != null;
    }

    boolean isIn(ExpiryUnit wanted) {
        return unit == wanted;
    }

    /** Returns the time in epoch milliseconds. Only now is it checked, since other errors come first. */
    long time(Call call) {
        return unit.readPositive(call, timeIndex);
    }
}
