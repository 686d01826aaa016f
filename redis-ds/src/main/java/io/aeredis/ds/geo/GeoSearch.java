package io.aeredis.ds.geo;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.zset.ScoreCursor;
import io.aeredis.ds.zset.SortedSetValue;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the members of a sorted set that lie within a shape. It picks a grid on which the centre's cell and its eight
 * neighbours cover the shape, and reads those that the shape may touch. The grid and the order of the cells are those
 * of Redis, since they decide the order of unsorted results and which ones a limited search returns.
 */
public final class GeoSearch {
    /** A member that was found. It owns its name. */
    public record Match(Slice member, double score, double meters) {}

    private record Step(int eastward, int northward) {}

    private static final List<Step> NEIGHBOURHOOD = List.of(
            new Step(0, 0),
            new Step(0, 1),
            new Step(0, -1),
            new Step(1, 0),
            new Step(-1, 0),
            new Step(1, 1),
            new Step(-1, 1),
            new Step(1, -1),
            new Step(-1, -1));
    private static final double HALF_EQUATOR_METERS = 20037726.37;
    /** Cells narrow towards the poles, so beyond each of these latitudes the grid is one bit coarser. */
    private static final double POLAR_LATITUDE = 66;

    private static final double HIGH_POLAR_LATITUDE = 80;

    private final Point centre;
    private final Shape shape;
    private final double west;
    private final double east;
    private final double south;
    private final double north;

    public GeoSearch(Point centre, Shape shape) {
        this.centre = centre;
        this.shape = shape;
        double latitudeReach = Math.toDegrees(shape.halfHeight() / Point.EARTH_RADIUS_METERS);
        double mostPolar = Math.toRadians(Math.abs(centre.latitude()) + latitudeReach);
        double longitudeReach = Math.toDegrees(shape.halfWidth() / Point.EARTH_RADIUS_METERS / Math.cos(mostPolar));
        west = centre.longitude() - longitudeReach;
        east = centre.longitude() + longitudeReach;
        south = centre.latitude() - latitudeReach;
        north = centre.latitude() + latitudeReach;
    }

    /** Returns the members within the shape, and stops once it has {@code limit} of them. */
    public List<Match> run(SortedSetValue set, long limit) {
        List<Match> matches = new ArrayList<>();
        for (Cell cell : cells()) {
            long from = set.countBelow((double) cell.firstScore(), false);
            long to = set.countBelow((double) (cell.firstScore() + cell.scoreCount()), false);
            for (ScoreCursor cursor = set.walk(from, to, false); matches.size() < limit && cursor.next(); ) {
                double score = cursor.score();
                double meters = shape.metersIfInside(centre, Geohash.decode(score));
                if (!Double.isNaN(meters)) {
                    matches.add(new Match(cursor.member().copy(), score, meters));
                }
            }
        }
        return matches;
    }

    private List<Cell> cells() {
        Cell home = homeCell();
        return NEIGHBOURHOOD.stream()
                .filter(step -> home.bits() == 1 || reachesBeyond(home, step))
                .map(step -> home.shifted(step.eastward(), step.northward()))
                .distinct()
                .toList();
    }

    private Cell homeCell() {
        Cell cell = Cell.containing(centre, estimateBits());
        boolean covered = cell.shifted(0, 1).north() >= north
                && cell.shifted(0, -1).south() <= south
                && cell.shifted(1, 0).east() >= east
                && cell.shifted(-1, 0).west() <= west;
        return covered || cell.bits() == 1 ? cell : Cell.containing(centre, cell.bits() - 1);
    }

    private boolean reachesBeyond(Cell home, Step step) {
        boolean across = step.eastward() == 0 || (step.eastward() > 0 ? east >= home.east() : west <= home.west());
        boolean along = step.northward() == 0 || (step.northward() > 0 ? north >= home.north() : south <= home.south());
        return across && along;
    }

    private int estimateBits() {
        if (shape.radius() == 0) {
            return Geohash.BITS;
        }
        int doublings = 0;
        while (Math.scalb(shape.radius(), doublings) < HALF_EQUATOR_METERS) {
            doublings++;
        }
        double latitude = Math.abs(centre.latitude());
        int coarser = latitude > HIGH_POLAR_LATITUDE ? 2 : latitude > POLAR_LATITUDE ? 1 : 0;
        return Math.max(1, Math.min(doublings - 1 - coarser, Geohash.BITS));
    }
}
