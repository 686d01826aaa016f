package io.aeredis.server.feature.geo;

import io.aeredis.ds.geo.GeoSearch;
import io.aeredis.ds.geo.Point;
import io.aeredis.ds.geo.Shape;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import java.util.ArrayList;
import java.util.List;

/** Where a search looks. A missing key has no members to centre on, so with one the area may stay unfinished. */
final class SearchArea {
    private final Arguments arguments;
    private final SortedSetValue set;
    private boolean fromMember;
    private boolean fromCoordinates;
    private Point centre;
    private Shape shape;
    private Unit unit;

    /** The set is null if the key is missing. */
    SearchArea(Arguments arguments, SortedSetValue set) {
        this.arguments = arguments;
        this.set = set;
    }

    /** Reads the longitude, latitude, radius and unit of GEORADIUS. */
    void readCircleAtCoordinates(Options options) {
        readCoordinates(options);
        readCircle(options);
    }

    /** Reads the member, radius and unit of GEORADIUSBYMEMBER. With a missing key, Redis checks none of them. */
    void readCircleAtMember(Options options) {
        readMember(options);
        if (set == null) {
            options.next();
            options.next();
        } else {
            readCircle(options);
        }
    }

    /** Reads a centre or a shape of GEOSEARCH, and returns false if no acceptable one comes next. */
    boolean readOption(Options options) {
        if (!fromCoordinates && options.accept("FROMMEMBER", 1)) {
            readMember(options);
        } else if (!fromMember && options.accept("FROMLONLAT", 2)) {
            readCoordinates(options);
        } else if (!(shape instanceof Shape.Box) && options.accept("BYRADIUS", 2)) {
            readCircle(options);
        } else if (!(shape instanceof Shape.Circle) && options.accept("BYBOX", 3)) {
            readBox(options);
        } else {
            return false;
        }
        return true;
    }

    /** Fails unless the options have given both a centre and a shape. */
    void checkComplete() {
        if (!fromMember && !fromCoordinates) {
            throw ReplyError.of("exactly one of FROMMEMBER or FROMLONLAT can be specified for " + arguments.get(0));
        }
        if (shape == null) {
            throw ReplyError.of("exactly one of BYRADIUS and BYBOX can be specified for " + arguments.get(0));
        }
    }

    Unit unit() {
        return unit;
    }

    /** Returns up to {@code limit} members within the area, in a list that may be changed. */
    List<GeoSearch.Match> search(long limit) {
        return set == null ? new ArrayList<>() : new GeoSearch(centre, shape).run(set, limit);
    }

    private void readMember(Options options) {
        fromMember = true;
        centre = Coordinates.of(set, options.next());
        if (set != null && centre == null) {
            throw ReplyError.of("could not decode requested zset member");
        }
    }

    private void readCoordinates(Options options) {
        fromCoordinates = true;
        centre = Coordinates.read(arguments, options.nextIndex());
        options.next();
    }

    private void readCircle(Options options) {
        double radius = arguments.decimal(options.nextIndex(), "need numeric radius");
        if (radius < 0) {
            throw ReplyError.of("radius cannot be negative");
        }
        unit = Unit.read(options.next());
        shape = new Shape.Circle(unit.toMeters(radius));
    }

    private void readBox(Options options) {
        double width = arguments.decimal(options.nextIndex(), "need numeric width");
        double height = arguments.decimal(options.nextIndex(), "need numeric height");
        if (width < 0 || height < 0) {
            throw ReplyError.of("height or width cannot be negative");
        }
        unit = Unit.read(options.next());
        shape = new Shape.Box(unit.toMeters(width) / 2, unit.toMeters(height) / 2);
    }
}
