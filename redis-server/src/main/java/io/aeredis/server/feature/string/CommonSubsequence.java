package io.aeredis.server.feature.string;

import io.aeredis.ds.bytes.Slice;
import java.util.ArrayList;
import java.util.List;

/** A longest common subsequence of two strings, as the runs of bytes that they share, last run first. */
final class CommonSubsequence {
    record Run(int startInFirst, int startInSecond, int length) {}

    private final Slice first;
    private final Slice second;
    /** The answer's length for each pair of prefixes, a row for each prefix of the first string. */
    private final int[] lengths;

    CommonSubsequence(Slice first, Slice second) {
        this.first = first;
        this.second = second;
        this.lengths = new int[(int) cells(first, second)];
        for (int i = 1; i <= first.length(); i++) {
            for (int j = 1; j <= second.length(); j++) {
                lengths[cell(i, j)] = endsMatch(i, j)
                        ? lengths[cell(i - 1, j - 1)] + 1
                        : Math.max(lengths[cell(i - 1, j)], lengths[cell(i, j - 1)]);
            }
        }
    }

    static long cells(Slice first, Slice second) {
        return (first.length() + 1L) * (second.length() + 1L);
    }

    int length() {
        return lengths[lengths.length - 1];
    }

    List<Run> runs() {
        List<Run> runs = new ArrayList<>();
        int i = first.length();
        int j = second.length();
        while (i > 0 && j > 0) {
            int shared = 0;
            while (shared < Math.min(i, j) && endsMatch(i - shared, j - shared)) {
                shared++;
            }
            if (shared > 0) {
                i -= shared;
                j -= shared;
                runs.add(new Run(i, j, shared));
            } else if (lengths[cell(i - 1, j)] > lengths[cell(i, j - 1)]) {
                i--;
            } else {
                j--;
            }
        }
        return runs;
    }

    byte[] bytes() {
        byte[] bytes = new byte[length()];
        int end = bytes.length;
        for (Run run : runs()) {
            end -= run.length();
            first.sub(run.startInFirst(), run.startInFirst() + run.length()).copyTo(bytes, end);
        }
        return bytes;
    }

    private boolean endsMatch(int firstLength, int secondLength) {
        return first.at(firstLength - 1) == second.at(secondLength - 1);
    }

    private int cell(int firstLength, int secondLength) {
        return firstLength * (second.length() + 1) + secondLength;
    }
}
