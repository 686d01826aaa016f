package io.aeredis.ds.geo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.TestStorage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.zset.SortedSetValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GeoSearchTest {
    private final Random random = new Random(1);

    @Test
    void aPlaceComesBackWithinHalfAMeter() {
        for (int i = 0; i < 10_000; i++) {
            Point point = new Point(random.nextDouble(-180, 180), random.nextDouble(-85, 85));
            long hash = Geohash.encode(point);
            assertTrue(point.metersTo(Geohash.decode((double) hash)) < 0.5, point::toString);
            assertEquals(hash, Geohash.encode(Geohash.decode((double) hash)));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, 0, 1e300, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY})
    void anyScoreIsAPlaceOnTheMap(double score) {
        assertTrue(Geohash.decode(score).isOnMap());
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0.001", "179.9, -40, 1", "10, 70, 5", "-60, 0, 50"})
    void findsWhatMeasuringEveryPlaceFinds(double longitude, double latitude, double spread) {
        SortedSetValue set = TestStorage.draft(TestStorage.seeded(1), SortedSetValue.class);
        Supplier<Point> nearby = () -> new Point(
                Math.IEEEremainder(longitude + random.nextDouble(-spread, spread), 360),
                latitude + random.nextDouble(-spread, spread));
        for (int n = 0; n < 500; n++) {
            set.put(Slice.of("p" + n), (double) Geohash.encode(nearby.get()));
        }
        int found = 0;
        for (int round = 0; round < 200; round++) {
            Point centre = nearby.get();
            double reach = random.nextDouble(spread * 40_000);
            Shape shape = round % 2 == 0 ? new Shape.Circle(reach) : new Shape.Box(reach, reach / 2);
            List<Slice> expected = new ArrayList<>();
            set.forEach((member, score) -> {
                if (!Double.isNaN(shape.metersIfInside(centre, Geohash.decode(score)))) {
                    expected.add(member.copy());
                }
            });
            Collections.sort(expected);
            List<GeoSearch.Match> matches = new GeoSearch(centre, shape).run(set, Long.MAX_VALUE);
            assertEquals(
                    expected,
                    matches.stream().map(GeoSearch.Match::member).sorted().toList());
            found += matches.size();
        }
        assertTrue(found > 500, found + " places found");
    }
}
