package io.aeredis.server.feature.zset;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Doubles;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.ReplyError;

/** The two bounds of a request. They are read, and so checked, before the key is opened. */
sealed interface Range {
    /** What the bounds are compared with. */
    enum Kind {
        RANK,
        SCORE,
        LEX;

        /** Reads the bounds at an index and the next. In a descending request, the upper one comes first. */
        Range read(Arguments arguments, int index, boolean descending) {
            Slice min = arguments.get(descending ? index + 1 : index);
            Slice max = arguments.get(descending ? index : index + 1);
            return switch (this) {
                case RANK -> new ByRank(arguments.integer(index), arguments.integer(index + 1), descending);
                case SCORE -> new ByScore(ByScore.read(min), isOpen(min), ByScore.read(max), isOpen(max));
                case LEX -> new ByName(ByName.check(min), ByName.check(max));
            };
        }
    }

    Ranks in(SortedSetValue set);

    private static boolean isOpen(Slice bound) {
        return !bound.isEmpty() && bound.at(0) == '(';
    }

    /** Both ends are included, and a negative one counts from the far end. */
    record ByRank(long start, long stop, boolean descending) implements Range {
        @Override
        public Ranks in(SortedSetValue set) {
            long size = set.size();
            long from = start < 0 ? Math.max(start + size, 0) : start;
            long to = 1 + (stop < 0 ? stop + size : Math.min(stop, size - 1));
            if (from >= to) {
                return Ranks.NONE;
            }
            return descending ? new Ranks(size - to, size - from) : new Ranks(from, to);
        }
    }

    /** An open end, written with a leading parenthesis, is not included. */
    record ByScore(double min, boolean minOpen, double max, boolean maxOpen) implements Range {
        @Override
        public Ranks in(SortedSetValue set) {
            return Ranks.between(set.countBelow(min, minOpen), set.countBelow(max, !maxOpen));
        }

        private static double read(Slice bound) {
            double score = Doubles.parseLeniently(isOpen(bound) ? bound.sub(1, bound.length()) : bound);
            if (Double.isNaN(score)) {
                throw ReplyError.of("min or max is not a float");
            }
            return score;
        }
    }

    /** Each end is {@code [name}, {@code (name}, or {@code -} or {@code +} for before and after all names. */
    record ByName(Slice min, Slice max) implements Range {
        @Override
        public Ranks in(SortedSetValue set) {
            return Ranks.between(countBelow(set, min, isOpen(min)), countBelow(set, max, !isOpen(max)));
        }

        private static long countBelow(SortedSetValue set, Slice bound, boolean orEqual) {
            return switch (bound.at(0)) {
                case '-' -> 0;
                case '+' -> set.size();
                default -> set.countBelow(bound.sub(1, bound.length()), orEqual);
            };
        }

        private static Slice check(Slice bound) {
            boolean named = isOpen(bound) || (!bound.isEmpty() && bound.at(0) == '[');
            if (!named && !bound.is("-") && !bound.is("+")) {
                throw ReplyError.of("min or max not valid string range item");
            }
            return bound;
        }
    }
}
