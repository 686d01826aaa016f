package io.aeredis.server.spi;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** What one feature offers to others, by interface, so that no feature has to name another. */
public final class Services {
    private final Map<Class<?>, Object> byType = new HashMap<>();

    public <T> void provide(Class<T> type, T service) {
        if (byType.putIfAbsent(type, service) != null) {
            throw new IllegalArgumentException("Two features provide " + type.getSimpleName());
        }
    }

    /** Returns a service. Features install in any order, so ask only once the server starts. */
    public <T> T get(Class<T> type) {
        return find(type).orElseThrow(() -> new IllegalStateException("No feature provides " + type.getSimpleName()));
    }

    /** Returns the means to {@link #get} a service once the server starts. */
    public <T> Supplier<T> later(Class<T> type) {
        return new Supplier<>() {
            private T service;

            @Override
            public T get() {
                if (service == null) {
                    service = Services.this.get(type);
                }
                return service;
            }
        };
    }

    /** Like {@link #get}, for a service that may be absent. */
    public <T> Optional<T> find(Class<T> type) {
        return Optional.ofNullable(type.cast(byType.get(type)));
    }
}
