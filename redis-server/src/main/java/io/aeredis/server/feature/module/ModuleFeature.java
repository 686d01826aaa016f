package io.aeredis.server.feature.module;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Access;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Directive;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Modules;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code loadmodule} and MODULE. */
public final class ModuleFeature implements Feature, Modules {
    private final Map<String, LoadedModule> modules = new LinkedHashMap<>();
    private FeatureContext context;
    private Setting<Access> access;

    @Override
    public String name() {
        return "module";
    }

    @Override
    public void install(FeatureContext offered) {
        context = offered;
        context.services().provide(Modules.class, this);
        access = context.config()
                .setting("enable-module-command", SettingTypes.oneOf(Access.class), "no")
                .immutable()
                .describedAs("Who may load and unload modules: nobody, everybody, or clients on this machine.");
        declare(context.commands("server"));
        context.info()
                .add(
                        "modules",
                        fields -> modules.values()
                                .forEach(module -> fields.putRepeated(
                                        "module",
                                        "name=" + module.name() + ",ver="
                                                + module.jar.feature().version()
                                                + ",api=1,filters=0,usedby=[],using=[],options=[]")));
        context.lifecycle().onStop(() -> modules.values().forEach(module -> module.jar.close()));
        for (Directive directive : context.config().claim("loadmodule", this::directives)) {
            List<String> words = directive.words();
            if (words.isEmpty()) {
                throw directive.failure("wrong number of arguments");
            }
            load(words.get(0), words.subList(1, words.size()), List.of(), directive::failure);
        }
    }

    @Override
    public void describe(Reply reply) {
        reply.array(modules.size());
        for (LoadedModule module : modules.values()) {
            reply.map(4);
            reply.field("name").bulk(module.name());
            reply.field("ver").integer(module.jar.feature().version());
            reply.field("path").bulk(module.path);
            reply.field("args").bulks(module.arguments.stream().map(Slice::of).toList());
        }
    }

    @Override
    public boolean hasDeclared(String module, Command command) {
        return modules.containsKey(module) && modules.get(module).commands.contains(command);
    }

    private void declare(CommandGroup commands) {
        commands.addContainer("module", "Manages modules.");
        commands.add("module|list", 2, "")
                .admin()
                .noScript()
                .tips("nondeterministic_output_order")
                .summary("Lists the loaded modules.")
                .runs(call -> describe(call.reply()));
        commands.add("module|load", -3, "path [arg ...]")
                .admin()
                .noScript()
                .flags(CommandFlag.NO_ASYNC_LOADING)
                .summary("Loads a module from a jar.")
                .runs(call -> load(call, call.args().texts(3), List.of()));
        commands.add("module|loadex", -3, "path [CONFIG name value ...] [ARGS arg [arg ...]]")
                .admin()
                .noScript()
                .flags(CommandFlag.NO_ASYNC_LOADING)
                .summary("Loads a module from a jar, and changes its settings.")
                .runs(this::loadWithSettings);
        commands.add("module|unload", 3, "name")
                .admin()
                .noScript()
                .flags(CommandFlag.NO_ASYNC_LOADING)
                .summary("Unloads a module that has no value type.")
                .runs(this::unload);
    }

    private List<List<String>> directives() {
        return modules.values().stream()
                .map(module -> Stream.concat(Stream.of(module.path), module.arguments.stream())
                        .toList())
                .toList();
    }

    private void requireAccess(Call call) {
        if (!access.get().allows(call.client())) {
            throw ReplyError.of("MODULE command not allowed. If the enable-module-command option is set to \"local\","
                    + " you can run it from a local connection, otherwise you need to set this option in the"
                    + " configuration file, and then restart the server.");
        }
    }

    private void loadWithSettings(Call call) {
        List<String> changes = new ArrayList<>();
        Options options = call.options(3);
        while (options.accept("CONFIG", 2)) {
            changes.add(options.next().toString());
            changes.add(options.next().toString());
        }
        if (!options.accept("ARGS")) {
            options.expectEnd();
        }
        load(call, call.args().texts(options.position()), changes);
    }

    private void load(Call call, List<String> arguments, List<String> changes) {
        requireAccess(call);
        load(
                call.arg(2).toString(),
                arguments,
                changes,
                cause -> ReplyError.of("Error loading the extension. " + cause));
        call.reply().ok();
    }

    private void load(
            String path, List<String> arguments, List<String> changes, Function<String, RuntimeException> failure) {
        LoadedModule module = null;
        try {
            module = new LoadedModule(
                    context, ModuleJar.open(context.folder().path().resolve(Utf8.fromWire(path))), path, arguments);
            if (!module.name().matches("[\\w-]+") || modules.containsKey(module.name())) {
                throw new IOException("its name, '" + module.name() + "', is taken or is not one word");
            }
            module.install(changes);
        } catch (IOException | RuntimeException | LinkageError e) {
            if (module != null) {
                module.uninstall();
            }
            String cause =
                    "Module " + path + " failed to load: " + Objects.requireNonNullElse(e.getMessage(), e.toString());
            context.log().warning(cause);
            throw failure.apply(cause);
        }
        modules.put(module.name(), module);
        context.log().notice("Module '" + module.name() + "' loaded from " + path);
    }

    private void unload(Call call) {
        requireAccess(call);
        LoadedModule module = modules.get(call.arg(2).toString());
        String obstacle = module == null ? "no such module with that name" : obstacleToUnloading(module, call);
        if (obstacle != null) {
            throw ReplyError.of("Error unloading module: " + obstacle);
        }
        modules.remove(module.name());
        module.uninstall();
        context.log().notice("Module " + module.name() + " unloaded");
        call.reply().ok();
    }

    private String obstacleToUnloading(LoadedModule module, Call call) {
        if (!module.jar.types().isEmpty()) {
            return "the module exports one or more module-side data types, can't unload";
        }
        Set<String> names = module.commands.stream().map(Command::name).collect(Collectors.toSet());
        if (context.clients().all().stream()
                .anyMatch(client -> client.isWaiting() && names.contains(client.lastCommand()))) {
            return "the module has blocked clients. Please wait for them to be unblocked and try again";
        }
        boolean queued = call.isInner()
                || context.clients().all().stream().anyMatch(client -> client.is(ClientFlag.IN_TRANSACTION));
        return queued ? "an open transaction may hold its commands. Please try again" : null;
    }
}
