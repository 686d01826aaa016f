package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A server process with the log turned on, in a data folder that outlasts it, and a connection to it. */
final class LoggedServer implements AutoCloseable {
    final ServerProcess server;
    final RespClient client;

    /** Returns once the data has been loaded. */
    LoggedServer(Path program, Path folder, String... options) throws IOException {
        server = new ServerProcess(
                program,
                Stream.concat(Stream.of("--dir", folder.toString(), "--appendonly", "yes"), Stream.of(options))
                        .toArray(String[]::new));
        client = server.connect();
        awaitInfo("loading:0");
    }

    /** Runs commands, with spaces between their words, that must not fail. */
    void run(String... commands) throws IOException {
        for (String command : commands) {
            RespValue reply = call(command);
            assertFalse(reply instanceof RespValue.Failure, () -> command + ": " + reply);
        }
    }

    RespValue call(String command) throws IOException {
        return client.call(command.split(" ", -1));
    }

    void awaitInfo(String line) throws IOException {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (!call("INFO persistence").toString().contains("\n" + line + "\r")) {
            assertTrue(System.nanoTime() < deadline, "INFO never showed " + line);
            LockSupport.parkNanos(5_000_000);
        }
    }

    /** Kills the process. */
    @Override
    public void close() throws IOException {
        try (client) {
            server.close();
        }
    }
}
