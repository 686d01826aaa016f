package io.aeredis.server.dispatch;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Call;
import io.aeredis.server.log.Log;

/** Drops HTTP requests. A web page can make a browser send one, whose body would then run as commands. */
final class HttpGuard {
    private static final long QUIET_MILLIS = 60_000;

    private final Clients clients;
    private final Log log;
    private long quietUntilMillis;

    HttpGuard(Clients clients, Log log) {
        this.clients = clients;
        this.log = log;
    }

    /** Closes the client if its unknown command is a line of HTTP, and tells whether it was. */
    boolean drops(Call call) {
        Client client = call.client();
        if (client.connection() == null
                || !(call.arg(0).is("post") || call.arg(0).is("host:"))) {
            return false;
        }
        if (call.now() >= quietUntilMillis) {
            quietUntilMillis = call.now() + QUIET_MILLIS;
            log.warning("Possible SECURITY ATTACK detected. It looks like somebody is sending POST or Host: commands "
                    + "to Redis, as a web page can make a browser do. Connection from "
                    + client.connection().remote() + " aborted.");
        }
        clients.close(client);
        return true;
    }
}
