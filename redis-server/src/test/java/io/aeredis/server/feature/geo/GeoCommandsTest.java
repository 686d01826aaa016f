package io.aeredis.server.feature.geo;

import io.aeredis.server.CommandTestBase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The expected digits are those that Redis gives. */
class GeoCommandsTest extends CommandTestBase {
    @BeforeEach
    void addSicily() {
        client.run("GEOADD g 13.361389 38.115556 Palermo 15.087269 37.502669 Catania");
    }

    @Test
    void placesAreSpelledToTheLastDigit() {
        client.expect("GEOPOS g Palermo", "[[13.36138933897018433, 38.11555639549629859]]")
                .expect("GEOHASH g Palermo Catania", "[sqc8b49rny0, sqdtr74hyu0]")
                .expect("GEODIST g Palermo Catania", "166274.1516")
                .expect("GEODIST g Palermo Palermo mi", "0.0000");
    }

    @Test
    void aBadPlaceChangesNothing() {
        client.expect("GEOADD g 1 1 a -0 86 b", "-ERR invalid longitude,latitude pair -0.000000,86.000000")
                .expect("ZCARD g", ":2");
    }

    @Test
    void placesPropagateAsScores() {
        expectEffects("GEOADD h NX 13.361389 38.115556 Palermo", "ZADD h NX 3479099956230698 Palermo");
        expectEffects("GEOADD h 13.361389 38.115556 Palermo");
    }

    @Test
    void aCountKeepsTheNearestUnlessToldOtherwise() {
        String search = "GEOSEARCH g FROMLONLAT 15 37 BYBOX 400 400 km COUNT 1";
        client.expect(search + " WITHDIST", "[[Catania, 56.4413]]").expect(search + " DESC", "[Palermo]");
    }

    @Test
    void aSearchCrossesTheDateLine() {
        client.run("GEOADD g 179.99 0 west -179.99 0 east")
                .expect("GEORADIUSBYMEMBER_RO g west 3 km ASC", "[west, east]");
    }

    @Test
    void aSearchMayReplaceOrDeleteItsSource() {
        client.expect("GEOSEARCHSTORE g g FROMMEMBER Palermo BYRADIUS 200 km STOREDIST", ":2")
                .expect("ZRANGEBYSCORE g 166.274 166.275", "[Catania]")
                .expect("GEORADIUS g 0 0 1 m STORE g", ":0")
                .expect("EXISTS g", ":0");
    }
}
