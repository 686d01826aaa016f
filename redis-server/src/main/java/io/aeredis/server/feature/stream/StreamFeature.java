package io.aeredis.server.feature.stream;

import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The stream commands. */
public final class StreamFeature implements Feature {
    @Override
    public String name() {
        return "stream";
    }

    @Override
    public void install(FeatureContext context) {}
}
