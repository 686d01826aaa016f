package io.aeredis.ds.geo;

/** A place, in degrees. */
public record Point(double longitude, double latitude) {
    static final double EARTH_RADIUS_METERS = 6372797.560856;

    /** Tells whether the place is on the map, which ends short of the poles. */
    public boolean isOnMap() {
        return Axis.LONGITUDE.contains(longitude) && Axis.LATITUDE.contains(latitude);
    }

    /** Returns the distance along a great circle of a spherical earth, by the haversine formula. */
    public double metersTo(Point other) {
        double across = Math.sin((Math.toRadians(other.longitude) - Math.toRadians(longitude)) / 2);
        if (across == 0) {
            return metersToLatitude(other.latitude);
        }
        double from = Math.toRadians(latitude);
        double to = Math.toRadians(other.latitude);
        double along = Math.sin((to - from) / 2);
        double haversine = along * along + Math.cos(from) * Math.cos(to) * across * across;
        return 2 * EARTH_RADIUS_METERS * Math.asin(Math.sqrt(Math.min(haversine, 1)));
    }

    double metersToLatitude(double otherLatitude) {
        return EARTH_RADIUS_METERS * Math.abs(Math.toRadians(otherLatitude) - Math.toRadians(latitude));
    }
}
