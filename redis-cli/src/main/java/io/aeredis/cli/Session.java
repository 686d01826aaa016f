package io.aeredis.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** A connection that is made when it is first needed, and made again after it breaks. */
final class Session implements Closeable {
    /** Commands whose reply is text for people, and so is never quoted. */
    private static final Set<String> TEXT_REPLIES =
            Set.of("info", "lolwut", "client list", "client info", "cluster nodes", "cluster info");

    private static final Set<String> ENDLESS_REPLIES = Set.of("subscribe", "psubscribe", "ssubscribe", "monitor");

    private final Options options;

    private RespClient client;
    private int database;
    private boolean inTransaction;

    Session(Options options) {
        this.options = options;
        this.database = options.database;
    }

    String prompt() {
        if (client == null) {
            return "not connected> ";
        }
        return (options.socket == null ? "" : "redis ") + options.target() + (database == 0 ? "" : "[" + database + "]")
                + (inTransaction ? "(TX)" : "") + "> ";
    }

    /** Returns false, after saying why, if there is no connection to be had. */
    boolean connect() {
        if (client != null) {
            return true;
        }
        try {
            client = RespClient.connect(
                    options.socket != null
                            ? UnixDomainSocketAddress.of(options.socket)
                            : new InetSocketAddress(InetAddress.getByName(options.host), options.port));
            greet();
            return true;
        } catch (IOException e) {
            String cause = e instanceof UnknownHostException ? "Name or service not known" : e.getMessage();
            System.err.println("Could not connect to Redis at " + options.target() + ": " + cause);
            close();
            return false;
        }
    }

    /** Runs a command and prints its reply. Returns false if the connection failed. */
    boolean run(List<String> command) {
        if (!connect()) {
            return false;
        }
        String name = command.get(0).toLowerCase(Locale.ROOT);
        try {
            client.send(command);
            boolean endless = ENDLESS_REPLIES.contains(name);
            RespValue reply;
            do {
                reply = client.read();
                print(command, reply);
            } while (endless ? !(reply instanceof RespValue.Failure) : isPush(reply) && !name.endsWith("unsubscribe"));
            follow(command, reply);
            return true;
        } catch (IOException e) {
            close();
            if (!name.equals("shutdown")) {
                System.err.println("Error: " + e.getMessage());
            }
            return name.equals("shutdown");
        }
    }

    @Override
    public void close() {
        try {
            if (client != null) {
                client.close();
            }
        } catch (IOException ignored) {
            // Nothing more was going to be sent.
        }
        client = null;
        inTransaction = false;
    }

    private void greet() throws IOException {
        if (options.password != null) {
            prepare("AUTH failed: ", "AUTH", options.password);
        }
        if (database != 0 && !prepare("SELECT " + database + " failed: ", "SELECT", Integer.toString(database))) {
            throw new IOException("database " + database + " cannot be selected");
        }
        if (options.resp3) {
            prepare("HELLO 3 failed: ", "HELLO", "3");
        }
    }

    private boolean prepare(String complaint, String... command) throws IOException {
        if (client.call(command) instanceof RespValue.Failure failure) {
            System.err.println(complaint + failure.text());
            return false;
        }
        return true;
    }

    private static boolean isPush(RespValue reply) {
        return reply instanceof RespValue.Aggregate aggregate && aggregate.kind() == RespValue.Kind.PUSH;
    }

    private void print(List<String> command, RespValue reply) {
        boolean text = TEXT_REPLIES.contains(command.get(0).toLowerCase(Locale.ROOT))
                || (command.size() > 1
                        && TEXT_REPLIES.contains((command.get(0) + " " + command.get(1)).toLowerCase(Locale.ROOT)));
        String printed =
                text ? ReplyFormat.raw(reply) : options.raw ? ReplyFormat.raw(reply) + "\n" : ReplyFormat.typed(reply);
        System.out.writeBytes(printed.getBytes(ISO_8859_1));
        System.out.flush();
    }

    /** Keeps track of what the prompt shows and a new connection must restore. */
    private void follow(List<String> command, RespValue reply) {
        boolean ok = reply.equals(new RespValue.Status("OK"));
        switch (command.get(0).toLowerCase(Locale.ROOT)) {
            case "select" -> database = ok ? Integer.parseInt(command.get(1)) : database;
            case "multi" -> inTransaction |= ok;
            case "exec", "discard" -> inTransaction = false;
            case "reset" -> {
                inTransaction = false;
                database = 0;
            }
            default -> {}
        }
    }
}
