package io.aeredis.ds.geo;

/** A cell of the grid that has 2<sup>bits</sup> columns and rows. It holds one range of scores. */
record Cell(long column, long row, int bits) {
    static Cell containing(Point point, int bits) {
        return new Cell(
                Axis.LONGITUDE.stripOf(point.longitude(), bits), Axis.LATITUDE.stripOf(point.latitude(), bits), bits);
    }

    /** Returns a cell nearby. The grid wraps around both ways. */
    Cell shifted(int eastward, int northward) {
        return new Cell(shift(column, eastward), shift(row, northward), bits);
    }

    long firstScore() {
        return Geohash.interleave(column, row) * scoreCount();
    }

    long scoreCount() {
        return 1L << (2 * (Geohash.BITS - bits));
    }

    double west() {
        return Axis.LONGITUDE.startOf(column, bits);
    }

    double east() {
        return Axis.LONGITUDE.startOf(column + 1, bits);
    }

    double south() {
        return Axis.LATITUDE.startOf(row, bits);
    }

    double north() {
        return Axis.LATITUDE.startOf(row + 1, bits);
    }

    private long shift(long strip, int by) {
        return by == 0 ? strip : Math.floorMod(strip + by, 1L << bits);
    }
}
