package io.aeredis.server.feature.list;

import io.aeredis.ds.Limit;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The list commands and their settings. */
public final class ListFeature implements Feature {
    private static final long MAX_PACKED_THRESHOLD = (1L << 32) - (1 << 20);

    @Override
    public String name() {
        return "list";
    }

    @Override
    public void install(FeatureContext context) {
        context.threshold(Limit.LIST_MAX_LISTPACK_SIZE, SettingTypes.integer(Integer.MIN_VALUE, Integer.MAX_VALUE))
                .alias("list-max-ziplist-size")
                .describedAs("The most elements in one listpack of a list; or -1 to -5 for 4, 8, 16, 32 or 64 KiB.");
        context.threshold(Limit.LIST_COMPRESS_DEPTH, SettingTypes.integer(0, Integer.MAX_VALUE))
                .describedAs("How many nodes at each end of a list stay uncompressed; 0 compresses none.");
        CommandGroup commands = context.commands("list", AclCategory.LIST);
        PushCommands.declare(commands);
        PopCommands.declare(commands);
        new MoveCommands().declare(commands);
        IndexCommands.declare(commands);
        SearchCommands.declare(commands);
        commands.addDebug("quicklist-packed-threshold", 3, "size")
                .summary("Sets the size from which a list element gets a plain node; 0 restores the default.")
                .runs(ListFeature::setPackedThreshold);
    }

    private static void setPackedThreshold(Call call) {
        long bytes;
        try {
            bytes = SettingTypes.memory(0, MAX_PACKED_THRESHOLD)
                    .parse(call.args().texts(2));
        } catch (ConfigException e) {
            throw ReplyError.of("argument must be a memory value bigger than 1 and smaller than 4gb");
        }
        Limit limit = Limit.LIST_PACKED_THRESHOLD;
        call.keyspace().storage().setLimit(limit, bytes == 0 ? limit.defaultValue() : bytes);
        call.reply().ok();
    }
}
