package io.aeredis.server.feature.string;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The string commands. */
public final class StringFeature implements Feature {
    @Override
    public String name() {
        return "string";
    }

    @Override
    public void install(FeatureContext context) {
        CommandGroup commands = context.commands("string", AclCategory.STRING);
        new GetCommands().declare(commands);
        new SetCommands().declare(commands);
        new RangeCommands(context.clients()).declare(commands);
        CounterCommands.declare(commands);
        new LcsCommand(context.clients()).declare(commands);
    }
}
