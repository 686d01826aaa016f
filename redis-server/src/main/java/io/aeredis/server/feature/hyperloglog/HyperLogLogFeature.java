package io.aeredis.server.feature.hyperloglog;

import io.aeredis.ds.Limit;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The HyperLogLog commands and their setting. */
public final class HyperLogLogFeature implements Feature {
    @Override
    public String name() {
        return "hyperloglog";
    }

    @Override
    public void install(FeatureContext context) {
        context.threshold(Limit.HLL_SPARSE_MAX_BYTES, SettingTypes.memory(0, Long.MAX_VALUE))
                .describedAs("The size beyond which a HyperLogLog changes to the dense encoding.");
        new SketchCommands(context.keyspace().storage())
                .declare(context.commands("hyperloglog", AclCategory.HYPERLOGLOG));
    }
}
