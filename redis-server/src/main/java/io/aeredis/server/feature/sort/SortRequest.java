package io.aeredis.server.feature.sort;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;

/** The options of SORT. */
final class SortRequest {
    private static final int FIRST_OPTION = 2;
    private static final int NOWHERE = 0;

    /** What is returned for each element; never empty. */
    final List<KeyPattern> results = new ArrayList<>();
    /** Where the weights come from; null if the elements are their own. */
    KeyPattern weights;

    /** The first option that may read other keys, BY or GET; null if there is none. */
    String patternOption;

    boolean keepsOrder;
    boolean descending;
    boolean alphabetic;
    long offset;
    long limit = Long.MAX_VALUE;
    /** The index of the argument that names the key to store at. */
    int destination = NOWHERE;

    SortRequest(Call call, boolean mayStore) {
        Options options = call.options(FIRST_OPTION);
        while (options.hasNext()) {
            if (options.accept("asc")) {
                descending = false;
            } else if (options.accept("desc")) {
                descending = true;
            } else if (options.accept("alpha")) {
                alphabetic = true;
            } else if (options.accept("limit", 2)) {
                offset = Math.max(options.nextInteger(), 0);
                long count = options.nextInteger();
                limit = count < 0 ? Long.MAX_VALUE : count;
            } else if (mayStore && options.accept("store", 1)) {
                destination = options.nextIndex();
            } else if (options.accept("by", 1)) {
                weights = new KeyPattern(options.next());
                keepsOrder |= !weights.hasStar();
                patternOption = patternOption == null && weights.hasStar() ? "BY" : patternOption;
            } else if (options.accept("get", 1)) {
                results.add(new KeyPattern(options.next()));
                patternOption = Objects.requireNonNullElse(patternOption, "GET");
            } else {
                throw ReplyError.syntax();
            }
        }
        if (results.isEmpty()) {
            results.add(KeyPattern.element());
        }
    }

    boolean stores() {
        return destination != NOWHERE;
    }

    /** Hands over the position of the key after the last STORE, if there is one. The request may be malformed. */
    static void findDestination(Arguments arguments, IntConsumer keys) {
        int found = NOWHERE;
        int at = FIRST_OPTION;
        while (at < arguments.count() - 1) {
            Slice word = arguments.get(at++);
            if (word.is("store")) {
                found = at++;
            } else if (word.is("by") || word.is("get")) {
                at++;
            } else if (word.is("limit")) {
                at += 2;
            }
        }
        if (found != NOWHERE) {
            keys.accept(found);
        }
    }
}
