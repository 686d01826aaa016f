package io.aeredis.ds.geo;

/** One direction of a map, from {@code -limit} to {@code limit} degrees, cut into 2<sup>bits</sup> equal strips. */
record Axis(double limit) {
    static final Axis LONGITUDE = new Axis(180);
    /** The square Mercator map. */
    static final Axis LATITUDE = new Axis(85.05112878);
    /** Textual geohashes reach the poles. */
    static final Axis FULL_LATITUDE = new Axis(90);

    boolean contains(double degrees) {
        return Math.abs(degrees) <= limit;
    }

    /** Returns the strip that holds a coordinate. As in Redis, the upper limit itself lies one past the last. */
    long stripOf(double degrees, int bits) {
        return (long) ((degrees + limit) / (2 * limit) * (1L << bits));
    }

    double startOf(long strip, int bits) {
        return -limit + (double) strip / (1L << bits) * (2 * limit);
    }

    double middleOf(long strip, int bits) {
        return Math.max(-limit, Math.min(limit, (startOf(strip, bits) + startOf(strip + 1, bits)) / 2));
    }
}
