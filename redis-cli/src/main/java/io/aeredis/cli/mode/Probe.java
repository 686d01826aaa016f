package io.aeredis.cli.mode;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Pause;
import java.io.IOException;

/** Asks a server the same thing again and again, and outlasts its restart. */
final class Probe {
    /** The pause between two timed requests. */
    static final double SAMPLE_SECONDS = 0.01;

    private final Session session;
    private final Console console;

    Probe(Session session, Console console) {
        this.session = session;
        this.console = console;
    }

    /** The first exchange loads classes, which is not the server's doing. */
    void warmUp() {
        call("PING");
    }

    RespValue call(String command) {
        for (int tries = 1; ; tries++) {
            try {
                if (session.connectQuietly()) {
                    RespValue reply = session.call(command);
                    console.print(tries > 1 ? "\r\033[0K" : "");
                    return reply;
                }
            } catch (IOException e) {
                session.close();
            }
            console.show("\r\033[0KReconnecting... " + tries + "\r");
            Pause.seconds(1);
        }
    }
}
