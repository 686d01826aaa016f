package io.aeredis.ds.geo;

/** The outline of a search around some centre, in meters. */
public sealed interface Shape {
    /** Returns how far it reaches east and west. */
    double halfWidth();

    /** Returns how far it reaches north and south. */
    double halfHeight();

    /** Returns the radius of a circle around it. */
    double radius();

    /** Returns a point's distance from the centre, or NaN if it lies outside. */
    double metersIfInside(Point centre, Point point);

    /** All places within a distance. */
    record Circle(double radius) implements Shape {
        @Override
        public double halfWidth() {
            return radius;
        }

        @Override
        public double halfHeight() {
            return radius;
        }

        @Override
        public double metersIfInside(Point centre, Point point) {
            double meters = centre.metersTo(point);
            return meters <= radius ? meters : Double.NaN;
        }
    }

    /** A box along the meridians, whose width is measured at the latitude of each point. */
    record Box(double halfWidth, double halfHeight) implements Shape {
        @Override
        public double radius() {
            return Math.sqrt(halfWidth * halfWidth + halfHeight * halfHeight);
        }

        @Override
        public double metersIfInside(Point centre, Point point) {
            boolean inside = point.metersToLatitude(centre.latitude()) <= halfHeight
                    && point.metersTo(new Point(centre.longitude(), point.latitude())) <= halfWidth;
            return inside ? centre.metersTo(point) : Double.NaN;
        }
    }
}
