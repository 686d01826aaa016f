package io.aeredis.server.spi;

import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Command;

/** Tells of the loaded modules. */
public interface Modules {
    /** Writes the reply of MODULE LIST. */
    void describe(Reply reply);

    /** Tells whether the named module has declared a command. */
    boolean hasDeclared(String module, Command command);
}
