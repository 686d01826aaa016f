package io.aeredis.server.feature.sort;

import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The sort commands. */
public final class SortFeature implements Feature {
    @Override
    public String name() {
        return "sort";
    }

    @Override
    public void install(FeatureContext context) {}
}
