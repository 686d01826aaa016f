package io.aeredis.server.feature.zset;

import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The zset commands. */
public final class SortedSetFeature implements Feature {
    @Override
    public String name() {
        return "zset";
    }

    @Override
    public void install(FeatureContext context) {}
}
