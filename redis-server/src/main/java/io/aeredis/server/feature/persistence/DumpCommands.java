package io.aeredis.server.feature.persistence;

import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.spi.FeatureContext;

/** DUMP, RESTORE and MIGRATE. */
final class DumpCommands {
    DumpCommands(FeatureContext context, SnapshotFiles files) {}

    void declare(CommandGroup commands) {}
}
