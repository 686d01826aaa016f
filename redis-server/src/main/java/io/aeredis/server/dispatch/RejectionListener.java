package io.aeredis.server.dispatch;

import io.aeredis.server.client.Client;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.ReplyError;

/** Hears of requests that were refused before they ran. */
@FunctionalInterface
public interface RejectionListener {
    /** Returns the error to send. The command is null if it is unknown. */
    ReplyError rejected(Client client, Command command, ReplyError error);
}
