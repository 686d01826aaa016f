package io.aeredis.server.feature.hash;

import io.aeredis.ds.Limit;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The hash commands and their settings. */
public final class HashFeature implements Feature {
    @Override
    public String name() {
        return "hash";
    }

    @Override
    public void install(FeatureContext context) {
        context.threshold(Limit.HASH_MAX_LISTPACK_ENTRIES, SettingTypes.integer(0, Long.MAX_VALUE))
                .alias("hash-max-ziplist-entries")
                .describedAs("The most fields of a hash stored as a listpack.");
        context.threshold(Limit.HASH_MAX_LISTPACK_VALUE, SettingTypes.memory(0, Long.MAX_VALUE))
                .alias("hash-max-ziplist-value")
                .describedAs("The longest field or value of a hash stored as a listpack.");
        CommandGroup commands = context.commands("hash", AclCategory.HASH);
        ReadCommands.declare(commands);
        WriteCommands.declare(commands);
    }
}
