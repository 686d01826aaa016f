package io.aeredis.server.feature.hyperloglog;

import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The hyperloglog commands. */
public final class HyperLogLogFeature implements Feature {
    @Override
    public String name() {
        return "hyperloglog";
    }

    @Override
    public void install(FeatureContext context) {}
}
