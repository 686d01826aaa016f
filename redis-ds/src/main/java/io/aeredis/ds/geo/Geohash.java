package io.aeredis.ds.geo;

/** Turns places into scores and back. A hash has the column in its odd bits and the row in its even bits. */
public final class Geohash {
    /** The bits of each coordinate. Together they fit a double exactly. */
    static final int BITS = 26;

    private static final String ALPHABET = "0123456789bcdefghjkmnpqrstuvwxyz";
    private static final int BITS_PER_LETTER = 5;
    /** Mask {@code i} keeps alternate runs of 2<sup>i</sup> bits. */
    private static final long[] RUNS = {
        0x5555555555555555L,
        0x3333333333333333L,
        0x0f0f0f0f0f0f0f0fL,
        0x00ff00ff00ff00ffL,
        0x0000ffff0000ffffL,
        0xffffffffL
    };

    private Geohash() {}

    /** Returns the score of a place that is on the map. */
    public static long encode(Point point) {
        return encode(point, Axis.LATITUDE);
    }

    /** Returns the middle of the cell that a score names. Any score gives some place on the map. */
    public static Point decode(double score) {
        long hash = (long) score;
        return new Point(Axis.LONGITUDE.middleOf(gather(hash >>> 1), BITS), Axis.LATITUDE.middleOf(gather(hash), BITS));
    }

    /** Returns the standard geohash of eleven letters. There are bits for only ten, so the last is always 0. */
    public static String toText(Point point) {
        long hash = encode(point, Axis.FULL_LATITUDE);
        StringBuilder text = new StringBuilder();
        for (int shift = 2 * BITS - BITS_PER_LETTER; shift >= 0; shift -= BITS_PER_LETTER) {
            text.append(ALPHABET.charAt((int) (hash >>> shift) & (ALPHABET.length() - 1)));
        }
        return text.append('0').toString();
    }

    static long interleave(long column, long row) {
        return spread(column) << 1 | spread(row);
    }

    private static long encode(Point point, Axis rows) {
        return interleave(Axis.LONGITUDE.stripOf(point.longitude(), BITS), rows.stripOf(point.latitude(), BITS));
    }

    /** Moves bit {@code n} to bit {@code 2n}. */
    private static long spread(long value) {
        long bits = value;
        for (int i = RUNS.length - 2; i >= 0; i--) {
            bits = (bits | bits << (1 << i)) & RUNS[i];
        }
        return bits;
    }

    /** Moves bit {@code 2n} to bit {@code n}. */
    private static long gather(long value) {
        long bits = value & RUNS[0];
        for (int i = 1; i < RUNS.length; i++) {
            bits = (bits | bits >>> (1 << (i - 1))) & RUNS[i];
        }
        return bits;
    }
}
