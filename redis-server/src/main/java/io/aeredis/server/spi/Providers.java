package io.aeredis.server.spi;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Function;

/** Finds the providers of a service. */
public final class Providers {
    private Providers() {}

    /** Returns a new instance of the provider with the given name. */
    public static <T> T named(Class<T> service, Function<T, String> nameOf, String name) {
        List<T> providers = load(service, nameOf, List.of());
        return providers.stream()
                .filter(provider -> nameOf.apply(provider).equals(name))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException(
                        "No provider of " + service.getSimpleName() + " is named '" + name + "'; there are "
                                + providers.stream().map(nameOf).toList()));
    }

    /** Returns new instances of all providers, and fails if two have one name. */
    public static <T> List<T> load(Class<T> service, Function<T, String> nameOf, List<T> additional) {
        List<T> providers = new ArrayList<>();
        ServiceLoader.load(service, Providers.class.getClassLoader()).forEach(providers::add);
        providers.addAll(additional);
        Set<String> names = new HashSet<>();
        for (T provider : providers) {
            if (!names.add(nameOf.apply(provider))) {
                throw new IllegalArgumentException(
                        "Two providers of " + service.getSimpleName() + " are named '" + nameOf.apply(provider) + "'");
            }
        }
        return providers;
    }
}
