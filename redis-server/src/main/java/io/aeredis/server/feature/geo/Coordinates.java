package io.aeredis.server.feature.geo;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.geo.Geohash;
import io.aeredis.ds.geo.Point;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.ReplyError;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Reads places from requests and from sorted sets, and writes them in replies. */
final class Coordinates {
    private static final int REPLY_DECIMALS = 17;
    private static final int ERROR_DECIMALS = 6;

    private Coordinates() {}

    /** Reads a longitude at an index, and the latitude after it. */
    static Point read(Arguments arguments, int index) {
        Point point = new Point(arguments.decimal(index), arguments.decimal(index + 1));
        if (!point.isOnMap()) {
            throw ReplyError.of("invalid longitude,latitude pair " + spellForError(point.longitude()) + ","
                    + spellForError(point.latitude()));
        }
        return point;
    }

    /** Returns null if the member is missing, or the set is null. */
    static Point of(SortedSetValue set, Slice member) {
        double score = SortedSetValue.scoreIn(set, member);
        return Double.isNaN(score) ? null : Geohash.decode(score);
    }

    /** Writes longitude and latitude as an array, or the nil array for null. */
    static void write(Reply reply, Point point) {
        if (point == null) {
            reply.nilArray();
            return;
        }
        reply.array(2);
        write(reply, point.longitude());
        write(reply, point.latitude());
    }

    private static void write(Reply reply, double degrees) {
        byte[] text = round(degrees, REPLY_DECIMALS)
                .stripTrailingZeros()
                .toPlainString()
                .getBytes(US_ASCII);
        reply.spelledDouble(text, 0, text.length);
    }

    private static String spellForError(double degrees) {
        String sign = Math.copySign(1, degrees) < 0 ? "-" : "";
        return sign
                + (Double.isInfinite(degrees)
                        ? "inf"
                        : round(Math.abs(degrees), ERROR_DECIMALS).toPlainString());
    }

    /** Rounds the exact binary value, as C's {@code printf} does and Java's does not. */
    private static BigDecimal round(double value, int decimals) {
        return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN);
    }
}
