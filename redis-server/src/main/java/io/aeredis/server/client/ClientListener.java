package io.aeredis.server.client;

/** Hears of the lives of clients. */
public interface ClientListener {
    default void connected(Client client) {}

    /** The client ran RESET, or is being closed: forget its subscriptions, transaction and the like. */
    default void reset(Client client) {}
}
