/**
 * Connected clients. A {@code Client} is one connection's state, with its {@code Reply}; {@code Clients} knows them
 * all, and which of them need attention before the loop sleeps. A feature keeps what only it knows of a client in a
 * {@code ClientSlot}, and hears of its end as a {@code ClientListener}.
 */
package io.aeredis.server.client;
