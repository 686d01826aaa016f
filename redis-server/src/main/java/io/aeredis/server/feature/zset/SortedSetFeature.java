package io.aeredis.server.feature.zset;

import io.aeredis.ds.Limit;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The sorted-set commands and their settings. */
public final class SortedSetFeature implements Feature {
    @Override
    public String name() {
        return "zset";
    }

    @Override
    public void install(FeatureContext context) {
        context.threshold(Limit.ZSET_MAX_LISTPACK_ENTRIES, SettingTypes.integer(0, Long.MAX_VALUE))
                .alias("zset-max-ziplist-entries")
                .describedAs("The most members of a sorted set stored as a listpack.");
        context.threshold(Limit.ZSET_MAX_LISTPACK_VALUE, SettingTypes.memory(0, Long.MAX_VALUE))
                .alias("zset-max-ziplist-value")
                .describedAs("The longest member of a sorted set stored as a listpack.");
        CommandGroup commands = context.commands("sorted-set", AclCategory.SORTEDSET);
        AddCommands.declare(commands);
        MemberCommands.declare(commands);
        RangeCommands.declare(commands);
        PopCommands.declare(commands);
        AlgebraCommands.declare(commands);
    }
}
