package io.aeredis.server.feature.geo;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The geo commands. */
public final class GeoFeature implements Feature {
    @Override
    public String name() {
        return "geo";
    }

    @Override
    public void install(FeatureContext context) {
        CommandGroup commands = context.commands("geo", AclCategory.GEO);
        PlaceCommands.declare(commands);
        SearchCommands.declare(commands);
    }
}
