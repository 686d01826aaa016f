package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.FunctionLibraries;
import java.security.Policy;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The loaded libraries, and their functions by name in any case. */
final class Functions implements FunctionLibraries {
    private static final long LOAD_LIMIT_MILLIS = 500;

    private final FeatureContext context;
    private final Runner runner;
    private Map<String, FunctionLibrary> libraries = Map.of();
    private Map<String, Script> byName = Map.of();
    private LibraryLoader loader;

    Functions(FeatureContext context, Runner runner) {
        this.context = context;
        this.runner = runner;
    }

    Collection<FunctionLibrary> libraries() {
        return libraries.values();
    }

    /** Returns null if there is no such function. */
    Script find(Slice name) {
        return byName.get(name.toString().toLowerCase(Locale.ROOT));
    }

    int functionCount() {
        return byName.size();
    }

    long sourceBytes() {
        return sources().stream().mapToLong(Slice::length).sum();
    }

    long codeBytes() {
        return Lua.sizeOf(byName.values().stream().map(Script::body).toList());
    }

    @Override
    public List<Slice> sources() {
        return libraries().stream().map(FunctionLibrary::source).toList();
    }

    /** Adds one library, and returns its name. */
    String add(Slice source, boolean replaces) {
        String name = LibraryLoader.nameOf(source);
        if (!replaces && libraries.containsKey(name)) {
            throw ReplyError.of("Library '" + name + "' already exists");
        }
        add(List.of(source), Policy.REPLACE);
        return name;
    }

    @Override
    public void add(List<Slice> sources, Policy policy) {
        Map<String, FunctionLibrary> changed = new LinkedHashMap<>(policy == Policy.FLUSH ? Map.of() : libraries);
        for (Slice source : sources) {
            FunctionLibrary library = load(source);
            if (changed.put(library.name(), library) != null && policy != Policy.REPLACE) {
                throw ReplyError.of("Library " + library.name() + " already exists");
            }
        }
        adopt(changed);
    }

    boolean remove(String name) {
        Map<String, FunctionLibrary> changed = new LinkedHashMap<>(libraries);
        boolean existed = changed.remove(name) != null;
        adopt(changed);
        return existed;
    }

    private FunctionLibrary load(Slice source) {
        if (loader == null) {
            loader = new LibraryLoader(new Engine(context, runner).forFunctions(), runner.watchdog);
        }
        // What a file or a master holds was accepted once, and must not fail on a slower machine.
        Client client = context.dispatcher().currentClient();
        boolean mustLoad = client == null
                || client.is(ClientFlag.OBEYED)
                || context.keyspace().isLoading();
        return loader.load(source, mustLoad ? 0 : LOAD_LIMIT_MILLIS);
    }

    private void adopt(Map<String, FunctionLibrary> changed) {
        Map<String, Script> functions = new HashMap<>();
        changed.values().stream()
                .flatMap(library -> library.functions().stream())
                .map(FunctionLibrary.Member::script)
                .forEach(function -> {
                    if (functions.put(function.name().toLowerCase(Locale.ROOT), function) != null) {
                        throw ReplyError.of("Function " + function.name() + " already exists");
                    }
                });
        libraries = changed;
        byName = functions;
    }
}
