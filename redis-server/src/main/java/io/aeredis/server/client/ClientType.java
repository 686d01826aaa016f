package io.aeredis.server.client;

import java.util.Arrays;
import java.util.Optional;

/** The classes into which CLIENT LIST, CLIENT KILL and the output limits sort clients. */
public enum ClientType {
    NORMAL,
    REPLICA,
    PUBSUB,
    MASTER;

    public static ClientType of(Client client) {
        if (client.is(ClientFlag.MASTER)) {
            return MASTER;
        }
        if (client.is(ClientFlag.REPLICA) && !client.is(ClientFlag.MONITOR)) {
            return REPLICA;
        }
        return client.is(ClientFlag.SUBSCRIBED) ? PUBSUB : NORMAL;
    }

    public static Optional<ClientType> named(String name) {
        return name.equalsIgnoreCase("slave")
                ? Optional.of(REPLICA)
                : Arrays.stream(values())
                        .filter(type -> type.name().equalsIgnoreCase(name))
                        .findAny();
    }
}
