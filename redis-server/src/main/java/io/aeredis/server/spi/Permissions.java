package io.aeredis.server.spi;

import io.aeredis.server.client.Client;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Command;

/** Answers what a client's user may do, without logging a refusal. */
public interface Permissions {
    boolean allows(Client client, Command command, Arguments request);
}
