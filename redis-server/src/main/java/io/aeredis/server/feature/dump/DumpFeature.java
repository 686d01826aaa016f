package io.aeredis.server.feature.dump;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** DUMP, RESTORE and MIGRATE, and the same for function libraries. */
public final class DumpFeature implements Feature {
    @Override
    public String name() {
        return "dump";
    }

    @Override
    public void install(FeatureContext context) {
        CommandGroup generic = context.commands("generic", AclCategory.KEYSPACE);
        DumpCommands dumps = new DumpCommands(context);
        dumps.declare(generic);
        new MigrateCommand(new MigrationLinks(context), dumps::payloadOf).declare(generic);
        new FunctionPayloads(context.services()).declare(context.commands("scripting", AclCategory.SCRIPTING));
    }
}
