package io.aeredis.it.differential;

import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeoIT {
    private static final String AREA =
            "(FROMMEMBER $member | FROMLONLAT $longitude $latitude) (BYRADIUS $size | BYBOX $size $size) $unit";
    private static final String CIRCLE = " $size $unit";
    private static final String DETAILS = " [WITHDIST] [WITHHASH] [WITHCOORD]";
    /** Redis's partial sort leaves places at one distance in no defined order, so COUNT comes only with ANY. */
    private static final String SELECTION = " [ASC | DESC] [COUNT $count ANY]";

    @ParameterizedTest
    @CsvSource({"2, 128", "3, 0"})
    void placesAllOverTheMapAnswerAsInRedis(int protocol, String maxListpackEntries) throws IOException {
        Differential test = withPlaces(180, 85, "0", "1", "300", "900", "2500", "6000", "15000", "50000", "-1");
        test.first("CONFIG", "SET", "zset-max-listpack-entries", maxListpackEntries);
        test.add("GEOADD $key (180 | -180 | 0 | 180.5) (85.05112878 | -85.05112878 | 0 | 86 | -inf) $member");
        test.run(protocol);
    }

    @Test
    void placesCloseTogetherAnswerAsInRedis() throws IOException {
        withPlaces(0.02, 0.02, "0", "0.5", "1", "2", "3.5", "400", "1500", "4000")
                .run(2);
    }

    private static Differential withPlaces(double maxLongitude, double maxLatitude, String... sizes) {
        Random random = new Random(1);
        Differential test = new Differential();
        test.words("key", "a", "b", "c");
        test.words("longitude", degrees(random, maxLongitude));
        test.words("latitude", degrees(random, maxLatitude));
        test.words("member", IntStream.range(0, 40).mapToObj(n -> "p" + n).toArray(String[]::new));
        test.words("size", sizes);
        test.words("unit", "km", "km", "KM", "m", "ft", "mi");
        test.add("GEOADD $key {$longitude $latitude $member}");
        test.add("GEOADD $key [NX] [XX] [CH] {$longitude $latitude $member}");
        test.add("(GEOPOS | GEOHASH | ZMSCORE) $key [{$member}]");
        test.add("GEODIST $key $member $member [$unit]");
        test.add("GEOSEARCH $key " + AREA + SELECTION + DETAILS);
        test.add("GEOSEARCH (a | missing | text) {FROMMEMBER p1 | FROMLONLAT 0 0 | BYRADIUS 1 m | BYBOX 1 1 m | ANY}");
        test.add("(GEORADIUS | GEORADIUS_RO) $key $longitude $latitude" + CIRCLE + SELECTION + DETAILS);
        test.add("(GEORADIUSBYMEMBER | GEORADIUSBYMEMBER_RO) ($key | missing) $member" + CIRCLE + SELECTION + DETAILS);
        test.add("GEOSEARCHSTORE c $key " + AREA + SELECTION + " [WITHDIST]");
        test.add("(GEORADIUS | GEORADIUS_RO) $key $longitude $latitude" + CIRCLE + " STORE c [WITHHASH]");
        test.add("GEORADIUSBYMEMBER $key $member" + CIRCLE + " STOREDIST distances")
                .intact();
        test.add("(ZCARD distances | SET text v)").intact();
        return test;
    }

    private static String[] degrees(Random random, double max) {
        return random.doubles(500, -max, max).mapToObj(Double::toString).toArray(String[]::new);
    }
}
