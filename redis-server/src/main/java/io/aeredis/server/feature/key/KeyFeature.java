package io.aeredis.server.feature.key;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The generic key commands. */
public final class KeyFeature implements Feature {
    @Override
    public String name() {
        return "key";
    }

    @Override
    public void install(FeatureContext context) {
        CommandGroup generic = context.commands("generic", AclCategory.KEYSPACE);
        KeyCommands.declare(generic);
        ExpiryCommands.declare(generic);
        MoveCommands.declare(generic);
        SearchCommands.declare(generic);
        DatabaseCommands.declare(context);
    }
}
