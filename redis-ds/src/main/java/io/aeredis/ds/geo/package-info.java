/**
 * Places on the earth, kept in a sorted set. The map is a grid of 2<sup>26</sup> cells each way, and a place's score is
 * the {@link io.aeredis.ds.geo.Geohash} of its cell: the bits of its column and row, interleaved. Every cell of a
 * coarser grid is then one range of scores, so a search reads at most nine ranges and measures what it finds there.
 *
 * <p>The constants, and the order of the floating-point operations, decide digits that clients see. They are Redis's.
 */
package io.aeredis.ds.geo;
