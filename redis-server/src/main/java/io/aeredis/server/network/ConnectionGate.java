package io.aeredis.server.network;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.net.Connection;
import io.aeredis.server.client.Clients;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import io.aeredis.server.log.Log;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Decides whether a new connection may become a client, and sets its socket up. */
final class ConnectionGate {
    /** For listeners, the selector, data files and the JVM's own. */
    private static final int RESERVED_DESCRIPTORS = 32;

    private static final String REFUSAL = "-ERR max number of clients reached\r\n";
    private static final String LIMIT_LABEL = "Max open files";

    private final Clients clients;
    private final Setting<Long> maxClients;
    private final Setting<Long> keepAliveSeconds;
    private final Counter rejected;

    ConnectionGate(Clients clients, Config config, Info info, Log log) {
        this.clients = clients;
        rejected = info.counter("rejected_connections");
        keepAliveSeconds = config.setting("tcp-keepalive", SettingTypes.integer(0, Integer.MAX_VALUE), "300")
                .describedAs("Seconds of silence after which TCP probes the peer of a new connection; 0 for never.");
        maxClients = config.setting("maxclients", SettingTypes.integer(1, 0xffff_ffffL), "10000")
                .describedAs("How many clients may be connected. It is lowered to fit the limit on open files.");
        fitToOpenFiles(log);
        maxClients.onChange(wanted -> {
            long possible = openFileLimit() - RESERVED_DESCRIPTORS;
            if (wanted > possible) {
                throw new ConfigException("The operating system is not able to handle the specified number of"
                        + " clients, try with " + possible);
            }
        });
        info.add("clients", fields -> fields.put("maxclients", maxClients.get()));
    }

    /** Returns false after closing the connection. */
    boolean admit(Connection connection) {
        try {
            if (clients.all().size() < maxClients.get()) {
                connection.keepAlive(keepAliveSeconds.get().intValue());
                return true;
            }
            rejected.increment();
            connection.write(ByteBuffer.wrap(REFUSAL.getBytes(ISO_8859_1)));
        } catch (IOException ignored) {
            // The peer has gone already.
        }
        connection.close();
        return false;
    }

    private void fitToOpenFiles(Log log) {
        long limit = openFileLimit();
        if (limit <= RESERVED_DESCRIPTORS) {
            throw new ConfigException(
                    "Your current 'ulimit -n' of " + limit + " is not enough for the server to start.");
        }
        if (maxClients.get() > limit - RESERVED_DESCRIPTORS) {
            maxClients.set(limit - RESERVED_DESCRIPTORS);
            log.warning("Current maximum open files is " + limit + ". maxclients has been reduced to "
                    + maxClients.get() + " to compensate for low ulimit. If you need higher maxclients increase"
                    + " 'ulimit -n'.");
        }
    }

    /** The JVM has raised the soft limit as far as it may. Where the system does not tell, none is assumed. */
    private static long openFileLimit() {
        try {
            for (String line : Files.readAllLines(Path.of("/proc/self/limits"))) {
                if (line.startsWith(LIMIT_LABEL)) {
                    return Long.parseLong(
                            line.substring(LIMIT_LABEL.length()).strip().split(" ", 2)[0]);
                }
            }
            return Long.MAX_VALUE;
        } catch (IOException | NumberFormatException unknown) {
            return Long.MAX_VALUE;
        }
    }
}
