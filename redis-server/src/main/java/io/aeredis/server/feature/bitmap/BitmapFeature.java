package io.aeredis.server.feature.bitmap;

import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The bitmap commands. */
public final class BitmapFeature implements Feature {
    @Override
    public String name() {
        return "bitmap";
    }

    @Override
    public void install(FeatureContext context) {}
}
