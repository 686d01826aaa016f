package io.aeredis.persist.rdb;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Doubles;
import io.aeredis.ds.pack.Listpack;
import java.io.IOException;

/** Reads the scores in the listpack of a sorted set, where each follows its member as an integer or as text. */
final class PackedScores {
    private static final int MAX_ESTIMATED_LENGTH = 24;

    /** Far beyond the relative error of an estimate, which is a rounding or two for each digit. */
    private static final double CLEAR_GAP = 1e-12;

    private final Slice text = new Slice();
    private final Slice other = new Slice();

    static double checked(double score) throws IOException {
        if (Double.isNaN(score)) {
            throw new IOException("a score is not a number");
        }
        return score;
    }

    /** Returns the score of the member at a position, or NaN if it is no number. */
    double after(Listpack pairs, int memberAt) {
        int at = pairs.next(memberAt);
        return pairs.isInteger(at) ? (double) pairs.integer(at) : Doubles.parse(pairs.get(at, text));
    }

    /** Rounding seventeen digits correctly costs more than all the rest of loading, so only close calls get it. */
    void checkOrder(Listpack pairs) throws IOException {
        int previous = Listpack.NONE;
        double previousScore = 0;
        for (int at = pairs.first(); at != Listpack.NONE; ) {
            int scoreAt = pairs.next(at);
            double score = checked(
                    pairs.isInteger(scoreAt) ? (double) pairs.integer(scoreAt) : estimate(pairs.get(scoreAt, text)));
            boolean clearlyFollows = previous == Listpack.NONE || score - previousScore > CLEAR_GAP * Math.abs(score);
            if (!clearlyFollows && !follows(pairs, previous, at)) {
                throw new IOException("a sorted set is out of order");
            }
            previous = at;
            previousScore = score;
            at = pairs.next(scoreAt);
        }
    }

    private boolean follows(Listpack pairs, int first, int second) {
        double low = after(pairs, first);
        double high = after(pairs, second);
        return low < high || (low == high && pairs.get(first, text).compareTo(pairs.get(second, other)) < 0);
    }

    private static double estimate(Slice spelling) {
        int length = spelling.length();
        if (length == 0 || length > MAX_ESTIMATED_LENGTH || spelling.at(length - 1) < '0') {
            return Doubles.parse(spelling);
        }
        boolean negative = spelling.at(0) == '-';
        boolean pastPoint = false;
        double digits = 0;
        double scale = negative ? -1 : 1;
        for (int i = negative ? 1 : 0; i < length; i++) {
            int c = spelling.at(i);
            if (c >= '0' && c <= '9') {
                digits = digits * 10 + (c - '0');
                scale *= pastPoint ? 10 : 1;
            } else if (c == '.' && !pastPoint) {
                pastPoint = true;
            } else {
                return Doubles.parse(spelling);
            }
        }
        return digits / scale;
    }
}
