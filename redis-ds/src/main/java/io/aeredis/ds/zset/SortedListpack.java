package io.aeredis.ds.zset;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Doubles;
import io.aeredis.ds.pack.Listpack;
import java.util.random.RandomGenerator;

/**
 * The small form: a listpack in which members alternate with their scores, in order. A whole score is an integer
 * element, and any other is its shortest spelling.
 */
final class SortedListpack extends SortedForm {
    private final Listpack listpack;
    private final RandomGenerator random;
    private final Slice scratch = new Slice();
    private final Slice picked = new Slice();
    private final Sds spelling = new Sds();
    /** Where {@link #countBefore} stopped: at the first member that it did not count, or at the end. */
    private int boundary;

    SortedListpack(Listpack listpack, RandomGenerator random) {
        this.listpack = listpack;
        this.random = random;
    }

    @Override
    long size() {
        return listpack.size() / 2;
    }

    @Override
    double score(Slice member) {
        int at = find(member);
        return at == Listpack.NONE ? Double.NaN : scoreOf(at);
    }

    @Override
    double put(Slice member, double score) {
        int at = find(member);
        double old = at == Listpack.NONE ? Double.NaN : scoreOf(at);
        if (old != score) {
            if (at != Listpack.NONE) {
                listpack.delete(at, 2);
            }
            countBefore(score, member, false);
            insert(boundary, member, score);
        }
        return old;
    }

    /** Adds a member that sorts after all others. */
    void append(Slice member, double score) {
        insert(listpack.end(), member, score);
    }

    @Override
    boolean remove(Slice member) {
        int at = find(member);
        if (at != Listpack.NONE) {
            listpack.delete(at, 2);
        }
        return at != Listpack.NONE;
    }

    @Override
    void removeRange(long from, long to) {
        if (from < to) {
            listpack.delete(listpack.seek(2 * from), (int) (2 * (to - from)));
        }
    }

    @Override
    ScoreCursor walk(long from, long to, boolean descending) {
        return new ScoreCursor(to - from) {
            private final Slice member = new Slice();
            private int at = listpack.seek(2 * (descending ? to - 1 : from));

            @Override
            public Slice member() {
                return listpack.get(at, member);
            }

            @Override
            public double score() {
                return scoreOf(at);
            }

            @Override
            void step() {
                at = descending ? listpack.previous(listpack.previous(at)) : skip(at, 1);
            }
        };
    }

    @Override
    Slice randomMember() {
        return listpack.get(listpack.seek(2 * random.nextLong(size())), picked);
    }

    /** A binary search: stepping over an element is far cheaper than reading a spelled score. */
    @Override
    long countBefore(double score, Slice member, boolean orEqual) {
        int counted = 0;
        int undecided = (int) size();
        int start = listpack.first();
        while (undecided > 0) {
            int half = undecided / 2;
            int middle = skip(start, half);
            if (compare(middle, score, member) < (orEqual ? 1 : 0)) {
                start = skip(middle, 1);
                counted += half + 1;
                undecided -= half + 1;
            } else {
                undecided = half;
            }
        }
        boundary = start == Listpack.NONE ? listpack.end() : start;
        return counted;
    }

    private int compare(int at, double score, Slice member) {
        double own = scoreOf(at);
        if (own < score || own > score) {
            return own < score ? -1 : 1;
        }
        return member == null ? 0 : listpack.get(at, scratch).compareTo(member);
    }

    private void insert(int at, Slice member, double score) {
        // Redis stores -0 as the integer 0, and adding zero drops the sign.
        double stored = score + 0.0;
        if (Doubles.isWhole(stored)) {
            listpack.insert(at, (long) stored);
        } else {
            listpack.insert(at, Doubles.append(spelling.clear(), stored).view());
        }
        listpack.insert(at, member);
    }

    private int find(Slice member) {
        return listpack.find(listpack.first(), member, 2);
    }

    private double scoreOf(int memberAt) {
        int at = listpack.next(memberAt);
        return listpack.isInteger(at) ? (double) listpack.integer(at) : Doubles.parse(listpack.get(at, scratch));
    }

    private int skip(int memberAt, int members) {
        int at = memberAt;
        for (int i = 0; i < members; i++) {
            at = listpack.next(listpack.next(at));
        }
        return at;
    }
}
