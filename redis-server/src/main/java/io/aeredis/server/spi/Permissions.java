package io.aeredis.server.spi;

import io.aeredis.server.client.Client;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Command;

/**
 * Answers what a client's user may do, without logging a refusal. For the client of a script, that is the user of its
 * {@linkplain Client#caller caller}.
 */
public interface Permissions {
    boolean allows(Client client, Command command, Arguments request);

    /** Tells whether one set of the user's rules allows both the request and reading every key. */
    boolean allowsWithAnyKeyRead(Client client, Command command, Arguments request);
}
