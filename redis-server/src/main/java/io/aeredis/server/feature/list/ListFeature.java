package io.aeredis.server.feature.list;

import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The list commands. */
public final class ListFeature implements Feature {
    @Override
    public String name() {
        return "list";
    }

    @Override
    public void install(FeatureContext context) {}
}
