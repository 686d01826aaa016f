package io.aeredis.server.feature.stream;

import io.aeredis.ds.Limit;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The stream commands and their settings. */
public final class StreamFeature implements Feature {
    @Override
    public String name() {
        return "stream";
    }

    @Override
    public void install(FeatureContext context) {
        context.threshold(Limit.STREAM_NODE_MAX_BYTES, SettingTypes.memory(0, Long.MAX_VALUE))
                .describedAs("The size at which a stream starts a new node; 0 for no limit.");
        context.threshold(Limit.STREAM_NODE_MAX_ENTRIES, SettingTypes.integer(0, Long.MAX_VALUE))
                .describedAs("The most entries in one node of a stream; 0 for no limit.");

        CommandGroup commands = context.commands("stream", AclCategory.STREAM);
        StreamWriter writer = new StreamWriter();
        new AddCommands(writer).declare(commands);
        new DeleteCommands(writer).declare(commands);
        new RangeCommands(writer).declare(commands);
        new ReadCommands(writer).declare(commands);
        new GroupCommands(writer).declare(commands);
        new PendingCommands(writer).declare(commands);
        new ClaimCommands(writer).declare(commands);
        new InfoCommands(writer).declare(commands);
    }
}
