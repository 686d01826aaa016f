package io.aeredis.ds.geo;

/** Geohash. */
public final class Geohash {
    private Geohash() {}
}
