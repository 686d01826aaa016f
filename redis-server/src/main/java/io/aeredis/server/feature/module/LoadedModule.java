package io.aeredis.server.feature.module;

import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.config.Setting;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A module that is installed, and the way to take back all that it has added. */
final class LoadedModule {
    final ModuleJar jar;
    final String path;
    final List<String> arguments;
    final List<Command> commands = new ArrayList<>();

    private final FeatureContext context;
    private final List<Setting<?>> settings = new ArrayList<>();

    LoadedModule(FeatureContext context, ModuleJar jar, String path, List<String> arguments) {
        this.context = context;
        this.jar = jar;
        this.path = path;
        this.arguments = arguments;
    }

    String name() {
        return jar.feature().name();
    }

    /** Installs the module, and then changes settings, given as names and values in turn. */
    void install(List<String> changes) {
        CommandTable table = context.dispatcher().commands();
        Set<Command> earlierCommands = Set.copyOf(table.all());
        int earlierSettings = context.config().settings().size();
        try {
            jar.feature().takeArguments(arguments);
            jar.feature().install(context);
        } finally {
            table.all().stream()
                    .filter(command -> !earlierCommands.contains(command))
                    .forEach(commands::add);
            context.config().settings().stream().skip(earlierSettings).forEach(settings::add);
        }
        context.config().change(changes, false);
        // Last, since a type cannot be taken back.
        context.keyspace().storage().addTypes(jar.types());
    }

    /** Commands and settings are known from the installation. Callbacks may come at any time, and go by their class. */
    void uninstall() {
        Predicate<Object> belongs = jar::owns;
        context.lifecycle().forget(belongs);
        context.dispatcher().forget(belongs);
        commands.forEach(context.dispatcher().commands()::remove);
        settings.forEach(context.config()::remove);
        context.loop().forget(belongs);
        context.cron().forget(belongs);
        context.info().forget(belongs);
        context.keyspace().forget(belongs);
        context.clients().forget(belongs);
        jar.close();
    }
}
