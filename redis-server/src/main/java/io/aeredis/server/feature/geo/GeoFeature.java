package io.aeredis.server.feature.geo;

import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The geo commands. */
public final class GeoFeature implements Feature {
    @Override
    public String name() {
        return "geo";
    }

    @Override
    public void install(FeatureContext context) {}
}
