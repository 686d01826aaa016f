package io.aeredis.server.client;

import java.util.function.Supplier;

/** A typed place on every client, for state that only one feature knows about. It starts as null. */
public final class ClientSlot<T> {
    private final int index;
    private final Class<T> type;

    ClientSlot(int index, Class<T> type) {
        this.index = index;
        this.type = type;
    }

    public T get(Client client) {
        return index < client.slots.size() ? type.cast(client.slots.get(index)) : null;
    }

    public T getOrCreate(Client client, Supplier<T> factory) {
        if (get(client) == null) {
            set(client, factory.get());
        }
        return get(client);
    }

    public void set(Client client, T state) {
        while (client.slots.size() <= index) {
            client.slots.add(null);
        }
        client.slots.set(index, state);
    }
}
