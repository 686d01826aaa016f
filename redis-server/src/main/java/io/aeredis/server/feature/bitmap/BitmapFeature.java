package io.aeredis.server.feature.bitmap;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The bitmap commands. */
public final class BitmapFeature implements Feature {
    @Override
    public String name() {
        return "bitmap";
    }

    @Override
    public void install(FeatureContext context) {
        CommandGroup commands = context.commands("bitmap", AclCategory.BITMAP);
        Bitmaps bitmaps = new Bitmaps(context.clients());
        new BitCommands(bitmaps).declare(commands);
        new BitFieldCommands(bitmaps).declare(commands);
        BitOpCommand.declare(commands);
    }
}
