package io.aeredis.server.feature.zset;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The inputs of one union, intersection or difference, and those three operations. */
final class Algebra {
    private final List<Source> sources = new ArrayList<>();
    private Aggregate aggregate = Aggregate.SUM;

    /** Opens the keys that follow their number. */
    Algebra(Call call, int countIndex) {
        long count = call.args().integer(countIndex);
        if (count < 1) {
            throw ReplyError.of(
                    "at least 1 input key is needed for '" + call.command().name() + "' command");
        }
        if (count >= call.argCount() - countIndex) {
            throw ReplyError.syntax();
        }
        for (int i = 1; i <= count; i++) {
            sources.add(Source.read(call, countIndex + i));
        }
    }

    int keyCount() {
        return sources.size();
    }

    /** Reads WEIGHTS or AGGREGATE, and returns false if neither comes next. */
    boolean readScoring(Options options, Arguments arguments) {
        if (options.accept("WEIGHTS", sources.size())) {
            sources.replaceAll(source ->
                    new Source(source.value(), arguments.decimal(options.nextIndex(), "weight value is not a float")));
        } else if (options.accept("AGGREGATE", 1)) {
            aggregate = options.next(Aggregate.class);
        } else {
            return false;
        }
        return true;
    }

    void union(SortedSetValue result) {
        sortSmallestFirst();
        result.fill(
                taker -> {
                    for (Source source : sources) {
                        source.forEach((member, score) -> taker.accept(member, source.weigh(score)));
                    }
                },
                aggregate::combine);
    }

    void intersection(SortedSetValue result) {
        Source smallest = sortSmallestFirst();
        result.expand();
        smallest.forEach((member, score) -> {
            double combined = combineWithOthers(member, smallest.weigh(score));
            if (!Double.isNaN(combined)) {
                result.put(member, combined);
            }
        });
    }

    long countIntersection(long limit) {
        Source smallest = sortSmallestFirst();
        long[] count = {0};
        long cursor = 0;
        do {
            cursor = smallest.scan(cursor, member -> count[0] += Double.isNaN(combineWithOthers(member, 0)) ? 0 : 1);
        } while (cursor != 0 && count[0] < limit);
        return Math.min(count[0], limit);
    }

    /**
     * Walking the inputs that are smaller than the first, and probing the others, bounds the work by the total size.
     */
    void difference(SortedSetValue result) {
        Source first = sources.get(0);
        List<Source> others = sources.subList(1, sources.size());
        List<Source> probed =
                others.stream().filter(other -> other.size() >= first.size()).toList();
        result.expand();
        first.forEach((member, score) -> {
            if (probed.stream().allMatch(other -> Double.isNaN(other.score(member)))) {
                result.put(member, score);
            }
        });
        for (Source other : others) {
            if (other.size() < first.size()) {
                other.forEach((member, score) -> result.remove(member));
            }
        }
    }

    /** Returns NaN if an input after the first lacks the member. */
    private double combineWithOthers(Slice member, double firstScore) {
        double combined = firstScore;
        for (int i = 1; i < sources.size(); i++) {
            double score = sources.get(i).score(member);
            if (Double.isNaN(score)) {
                return score;
            }
            combined = aggregate.combine(combined, score * sources.get(i).weight());
        }
        return combined;
    }

    /** Returns the smallest input. Rounding makes a sum depend on the order, so a union takes Redis's order too. */
    private Source sortSmallestFirst() {
        sources.sort(Comparator.comparingLong(Source::size));
        return sources.get(0);
    }
}
