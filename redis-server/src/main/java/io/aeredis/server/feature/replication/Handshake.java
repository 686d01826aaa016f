package io.aeredis.server.feature.replication;

import io.aeredis.server.log.Log;
import io.aeredis.server.spi.Persistence;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A replica's talk with its master, from the first PING to the start of a snapshot or of the stream. */
final class Handshake {
    /** Hears how it goes. After any call but {@link #fullSyncAgreed}, the handshake no longer reads. */
    interface Listener {
        /** The id is null if the master has not told one. */
        void resumed(String id);

        void fullSyncAgreed();

        /** The position is null for a master that only knows SYNC. */
        void snapshotFollows(Persistence.Position position, SnapshotInput.Framing framing);

        /** The master has answered PSYNC with an error. Returns whether SYNC is still worth a try. */
        boolean refused();

        void failed(String reason);
    }

    @FunctionalInterface
    private interface Step {
        void take(String reply) throws IOException;
    }

    private static final Pattern FULL_RESYNC = Pattern.compile("\\+FULLRESYNC (\\p{Alnum}{40}) (\\d{1,18})");
    private static final Pattern CONTINUE = Pattern.compile("\\+CONTINUE(?: (\\p{Alnum}{40}))?");

    private final ArrayDeque<Step> awaited = new ArrayDeque<>();
    private final Wire wire;
    private final ReplicationSettings settings;
    private final Log log;
    private final long ownPort;
    private final List<String> request;
    private final Listener listener;

    /** The request is the PSYNC command to end with. */
    Handshake(Wire wire, ReplicationSettings settings, Log log, long ownPort, List<String> request, Listener listener) {
        this.wire = wire;
        this.settings = settings;
        this.log = log;
        this.ownPort = ownPort;
        this.request = request;
        this.listener = listener;
    }

    void start() {
        wire.connection().onReadable(this::readReplies);
        ask(List.of("PING"), this::introduce);
    }

    private void ask(List<String> command, Step onReply) {
        awaited.addLast(onReply);
        wire.send(command);
    }

    private void readReplies() {
        try {
            while (!awaited.isEmpty() && wire.isOpen()) {
                String reply = wire.readLine();
                if (reply == null) {
                    return;
                }
                awaited.removeFirst().take(reply);
            }
        } catch (IOException e) {
            listener.failed(
                    e instanceof EOFException
                            ? "Master did not respond to command during SYNC handshake"
                            : e.getMessage());
        }
    }

    private void introduce(String pong) throws IOException {
        if (Stream.of("+", "-NOAUTH", "-NOPERM", "-ERR operation not permitted").noneMatch(pong::startsWith)) {
            throw new IOException("Error reply to PING from master: '" + LinkText.printable(pong) + "'");
        }
        log.notice("Master replied to PING, replication can continue...");
        String password = settings.password.get();
        if (!password.isEmpty()) {
            String user = settings.user.get();
            ask(user.isEmpty() ? List.of("AUTH", password) : List.of("AUTH", user, password), reply -> {
                if (reply.startsWith("-")) {
                    throw new IOException("Unable to AUTH to MASTER: " + LinkText.printable(reply));
                }
            });
        }
        long port = settings.announcedPort.get() != 0 ? settings.announcedPort.get() : ownPort;
        ask(List.of("REPLCONF", "listening-port", Long.toString(port)), reply -> tolerate("listening-port", reply));
        if (!settings.announcedHost.get().isEmpty()) {
            ask(
                    List.of("REPLCONF", "ip-address", settings.announcedHost.get()),
                    reply -> tolerate("ip-address", reply));
        }
        ask(List.of("REPLCONF", "capa", "eof", "capa", "psync2"), reply -> {
            tolerate("capa", reply);
            log.notice(
                    request.get(1).equals("?")
                            ? "Partial resynchronization not possible (no cached master)"
                            : "Trying a partial resynchronization (request " + request.get(1) + ":" + request.get(2)
                                    + ").");
            ask(request, this::decide);
        });
    }

    private void tolerate(String option, String reply) {
        if (reply.startsWith("-")) {
            log.notice(
                    "(Non critical) Master does not understand REPLCONF " + option + ": " + LinkText.printable(reply));
        }
    }

    private void decide(String reply) throws IOException {
        Matcher full = FULL_RESYNC.matcher(reply);
        Matcher partial = CONTINUE.matcher(reply);
        if (full.matches()) {
            log.notice("Full resync from master: " + full.group(1) + ":" + full.group(2));
            Persistence.Position position = new Persistence.Position(full.group(1), Long.parseLong(full.group(2)), 0);
            awaited.addLast(header -> startSnapshot(position, header));
            listener.fullSyncAgreed();
        } else if (partial.matches() && !request.get(1).equals("?")) {
            log.notice("Successful partial resynchronization with master.");
            listener.resumed(partial.group(1));
        } else if (listener.refused() && reply.startsWith("-ERR")) {
            log.notice("Master does not support PSYNC or is in error state (reply: " + LinkText.printable(reply) + ")");
            log.notice("Retrying with SYNC...");
            ask(List.of("SYNC"), header -> startSnapshot(null, header));
            listener.fullSyncAgreed();
        } else if (reply.startsWith("-NOMASTERLINK") || reply.startsWith("-LOADING")) {
            throw new IOException(
                    "Master is currently unable to PSYNC but should be in the future: " + LinkText.printable(reply));
        } else {
            throw new IOException("Unexpected reply to PSYNC from master: " + LinkText.printable(reply));
        }
    }

    private void startSnapshot(Persistence.Position position, String header) throws IOException {
        if (header.startsWith("-")) {
            throw new IOException(
                    "MASTER aborted replication with an error: " + LinkText.printable(header.substring(1)));
        }
        SnapshotInput.Framing framing = SnapshotInput.Framing.of(header);
        wire.connection().onReadable(null);
        listener.snapshotFollows(position, framing);
    }
}
