package io.aeredis.server.feature.set;

import io.aeredis.ds.Limit;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The set commands and their settings. */
public final class SetFeature implements Feature {
    @Override
    public String name() {
        return "set";
    }

    @Override
    public void install(FeatureContext context) {
        SettingType<Long> count = SettingTypes.integer(0, Long.MAX_VALUE);
        context.threshold(Limit.SET_MAX_INTSET_ENTRIES, count)
                .describedAs("The most members of a set stored as an intset.");
        context.threshold(Limit.SET_MAX_LISTPACK_ENTRIES, count)
                .describedAs("The most members of a set stored as a listpack.");
        context.threshold(Limit.SET_MAX_LISTPACK_VALUE, count)
                .describedAs("The longest member of a set stored as a listpack.");
        CommandGroup commands = context.commands("set", AclCategory.SET);
        MemberCommands.declare(commands);
        AlgebraCommands.declare(commands);
    }
}
