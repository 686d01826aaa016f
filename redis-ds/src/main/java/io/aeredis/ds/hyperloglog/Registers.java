package io.aeredis.ds.hyperloglog;

import java.util.Arrays;

/** The registers of a sketch, unpacked to a byte each: the form in which sketches are united and estimated. */
public final class Registers {
    static final int INDEX_BITS = 14;

    public static final int COUNT = 1 << INDEX_BITS;

    /** The rank of a hash that is all zeros above its index. */
    static final int MAX_RANK = Long.SIZE - INDEX_BITS + 1;

    /** 1 / (2 ln 2). */
    private static final double ALPHA = 0.7213475204444817;

    final byte[] ranks = new byte[COUNT];

    /** Sets all registers to zero, and returns them. */
    public Registers clear() {
        Arrays.fill(ranks, (byte) 0);
        return this;
    }

    public int get(int index) {
        return ranks[index];
    }

    void raise(int index, int rank) {
        ranks[index] = (byte) Math.max(ranks[index], rank);
    }

    public long estimate() {
        int[] histogram = newHistogram();
        for (byte rank : ranks) {
            histogram[rank]++;
        }
        return estimate(histogram);
    }

    /** Returns room to count registers by rank, including ranks that only a forged sketch has. */
    static int[] newHistogram() {
        return new int[1 << DenseRegisters.BITS];
    }

    /** Otmar Ertl's improved raw estimator, which needs no correction at either end of the range. */
    static long estimate(int[] histogram) {
        double count = COUNT;
        double sum = count * tau(1 - histogram[MAX_RANK] / count);
        for (int rank = MAX_RANK - 1; rank > 0; rank--) {
            sum = (sum + histogram[rank]) / 2;
        }
        return Math.round(ALPHA * count * count / (sum + count * sigma(histogram[0] / count)));
    }

    /** Accounts for the share of empty registers: x + the sum over k from 1 of x^(2^k) 2^(k-1). */
    private static double sigma(double share) {
        if (share == 1) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = share;
        double power = share * share;
        for (double weight = 1; sum + power * weight != sum; weight *= 2) {
            sum += power * weight;
            power *= power;
        }
        return sum;
    }

    /** Accounts for full registers, given the share of others: (1 - x - the sum of (1 - x^(2^-k))^2 2^-k) / 3. */
    private static double tau(double share) {
        if (share == 0) {
            return 0;
        }
        double sum = 1 - share;
        double root = Math.sqrt(share);
        for (double weight = 0.5; sum - (1 - root) * (1 - root) * weight != sum; weight /= 2) {
            sum -= (1 - root) * (1 - root) * weight;
            root = Math.sqrt(root);
        }
        return sum / 3;
    }
}
