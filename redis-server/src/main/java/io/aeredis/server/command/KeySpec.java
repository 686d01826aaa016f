package io.aeredis.server.command;

import io.aeredis.ds.number.Longs;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;

/**
 * Says where some of a command's keys are, in the terms of Redis's key specifications. Where those are only nearly
 * right, the keys are found by a refinement, which is otherwise null. So is the rule that settles variable flags.
 */
public record KeySpec(
        Start start, Extent extent, Set<KeyFlag> flags, Custom refinement, Function<Arguments, Set<KeyFlag>> flagRule) {
    /** Where the search for keys begins. */
    public sealed interface Start {}

    public record AtIndex(int index) implements Start {}

    /** After a keyword, which is looked for from the given argument on. */
    public record AfterKeyword(String keyword, int searchFrom) implements Start {}

    /** Which arguments are keys, counted from the start. */
    public sealed interface Extent {}

    /** Up to {@code lastKey}, which counts from the end if negative; of the rest only one part in {@code limit}. */
    public record Range(int lastKey, int step, int limit) implements Extent {}

    /** The start holds the number of keys, and they follow it. */
    public record Counted(int step) implements Extent {}

    /** Only the command itself can tell: the finder is given the arguments and a taker of key positions. */
    public record Custom(BiConsumer<Arguments, IntConsumer> finder) implements Start, Extent {}

    /** Returns what one request does with these keys. */
    public Set<KeyFlag> flagsFor(Arguments arguments) {
        return flagRule == null ? flags : flagRule.apply(arguments);
    }

    /** Hands over the position of each key. Returns false if the arguments cannot be right. */
    public boolean findKeys(Arguments arguments, IntConsumer positions) {
        if ((refinement != null ? refinement : extent) instanceof Custom custom) {
            custom.finder().accept(arguments, positions);
            return true;
        }
        int first = startIn(arguments);
        if (first == 0) {
            return true;
        }
        long last;
        int step;
        if (extent instanceof Range range) {
            step = range.step();
            last = range.lastKey() >= 0
                    ? first + range.lastKey()
                    : first + (arguments.count() - first) / Math.max(range.limit(), 1) + range.lastKey();
        } else {
            long count = first < arguments.count() ? Longs.parse(arguments.get(first)) : -1;
            if (count < 0 || count > arguments.count()) {
                return false;
            }
            step = ((Counted) extent).step();
            last = first++ + count * step;
        }
        if (last >= arguments.count()) {
            return false;
        }
        for (int position = first; position <= last; position += step) {
            positions.accept(position);
        }
        return true;
    }

    /** Returns the distance between keys that reach from the first argument to the end; otherwise 0. */
    int stepThroughAllArguments() {
        return start.equals(new AtIndex(1)) && extent instanceof Range range && range.lastKey() == -1
                ? range.step()
                : 0;
    }

    /** Returns 0 if the keyword is missing. */
    private int startIn(Arguments arguments) {
        if (start instanceof AfterKeyword after) {
            for (int i = after.searchFrom(); i < arguments.count() - 1; i++) {
                if (arguments.get(i).is(after.keyword())) {
                    return i + 1;
                }
            }
            return 0;
        }
        return ((AtIndex) start).index();
    }
}
