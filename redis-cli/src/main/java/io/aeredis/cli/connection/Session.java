package io.aeredis.cli.connection;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A connection that is made when it is first needed and again after it breaks, and what is known of its state. */
public final class Session implements Closeable {
    private final Options options;
    private final Console console;
    private final Dialer dialer;

    private Address address;
    private String socketFile;
    private volatile RespClient client;
    private CompletableFuture<RespValue> readAhead;
    private ExecutorService reader;
    private List<String> login;
    private long wantedDatabase;
    private long database;
    private long databaseBeforeTransaction;
    private boolean inTransaction;
    private boolean subscribed;
    private boolean greeted;

    public Session(Options options, Console console) {
        this.options = options;
        this.console = console;
        dialer = new Dialer(options);
        address = new Address(options.text(Option.HOST), (int) options.number(Option.PORT));
        socketFile = options.text(Option.SOCKET);
        wantedDatabase = options.number(Option.DATABASE);
        login = dialer.login();
    }

    public Options options() {
        return options;
    }

    public String prompt() {
        if (client == null) {
            return "not connected> ";
        }
        String target =
                address.host().contains(":") ? "[" + address.host() + "]:" + address.port() : address.toString();
        return (socketFile == null ? target : "redis " + socketFile) + (database == 0 ? "" : "[" + database + "]")
                + (inTransaction ? "(TX)" : "") + (subscribed ? "(subscribed mode)" : "") + "> ";
    }

    /** Returns false, after saying why, if there is no connection to be had. */
    public boolean connect() {
        return connect(true);
    }

    public boolean connectQuietly() {
        return connect(false);
    }

    /** Whether the server accepted the password and the protocol version. */
    public boolean isGreeted() {
        return greeted;
    }

    public boolean isConnected() {
        return client != null;
    }

    /** Whether a command would be run and answered now. */
    public boolean isIdle() {
        return client != null && !inTransaction && !subscribed;
    }

    public boolean isSubscribed() {
        return subscribed;
    }

    public RespClient client() {
        return client;
    }

    /** Makes the next connection go to another server; an empty host stands for the present one. */
    public Address moveTo(Address target) {
        close();
        socketFile = null;
        address = target.host().isEmpty() ? new Address(address.host(), target.port()) : target;
        return address;
    }

    /** Keeps a password that was typed for one server from being sent to another. */
    public void forgetLogin() {
        login = dialer.login();
    }

    /** Runs a command for the client's own purposes, passing over push messages. */
    public RespValue call(String... command) throws IOException {
        client.send(List.of(command));
        RespValue reply = read();
        while (Replies.is(RespValue.Kind.PUSH, reply)) {
            reply = read();
        }
        return reply;
    }

    /** Starts to read the next reply in another thread, so that the caller can wait for something else as well. */
    public CompletableFuture<RespValue> nextReply() {
        if (reader == null) {
            reader = Executors.newSingleThreadExecutor();
        }
        if (readAhead == null) {
            RespClient source = client;
            readAhead = CompletableFuture.supplyAsync(
                    () -> {
                        try {
                            return source.receive();
                        } catch (IOException e) {
                            throw new CompletionException(e);
                        }
                    },
                    reader);
        }
        return readAhead;
    }

    /** Breaks the connection from another thread. */
    void cut() {
        RespClient open = client;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException ignored) {
            // Nothing more was going to be sent.
        }
    }

    @Override
    public void close() {
        cut();
        if (reader != null) {
            reader.shutdown();
        }
        client = null;
        reader = null;
        readAhead = null;
        wantedDatabase = inTransaction ? databaseBeforeTransaction : wantedDatabase;
        database = 0;
        inTransaction = false;
        subscribed = false;
    }

    RespValue read() throws IOException {
        if (readAhead == null) {
            return Replies.plain(client.read());
        }
        client.flush();
        try {
            return Replies.plain(readAhead.join());
        } catch (CompletionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
        } finally {
            readAhead = null;
        }
    }

    /** Keeps track of what the prompt shows and a new connection must restore. */
    void follow(String name, List<String> command, RespValue reply) throws IOException {
        boolean failed = reply instanceof RespValue.Failure;
        if (inTransaction && (name.equals("exec") || (name.equals("discard") && !failed))) {
            inTransaction = false;
            if (!(reply instanceof RespValue.Aggregate)) {
                inDatabase(databaseBeforeTransaction);
            }
        }
        switch (failed ? "" : name) {
            case "select" ->
                inDatabase(command.get(1).matches("\\d{1,10}") ? Long.parseLong(command.get(1)) : database);
            case "subscribe", "psubscribe", "ssubscribe" -> subscribed |= !inTransaction;
            case "auth" -> {
                login = inTransaction ? login : command;
                select();
            }
            case "hello" -> {
                login = inTransaction ? login : loginOfHello(command);
                select();
            }
            case "multi" -> {
                inTransaction = true;
                databaseBeforeTransaction = database;
            }
            case "reset" -> {
                inTransaction = false;
                subscribed = false;
                forgetLogin();
                inDatabase(0);
            }
            default -> {}
        }
    }

    /** After its version, HELLO takes SETNAME with one word and AUTH with two. */
    private List<String> loginOfHello(List<String> hello) {
        for (int at = 2; at + 2 < hello.size(); at += 2) {
            if (hello.get(at).equalsIgnoreCase("AUTH")) {
                return hello.subList(at, at + 3);
            }
        }
        return login;
    }

    private void inDatabase(long number) {
        database = number;
        wantedDatabase = number;
    }

    private boolean connect(boolean complain) {
        try {
            if (client == null) {
                client = socketFile != null ? dialer.open(socketFile) : dialer.open(address);
                greeted = (login.isEmpty() || prepare("AUTH", login.toArray(new String[0]))) && select() && negotiate();
            }
            return true;
        } catch (IOException e) {
            if (complain) {
                console.error(client == null ? e.getMessage() : "Error: " + Abort.reason(e));
            }
            close();
            return false;
        }
    }

    /** Only a missing password is let pass, for then no command can reach the wrong database. */
    private boolean select() throws IOException {
        if (database != wantedDatabase
                && call("SELECT", Long.toString(wantedDatabase)) instanceof RespValue.Failure failure) {
            console.error("SELECT " + wantedDatabase + " failed: " + failure.text());
            if (failure.text().startsWith("NOAUTH")) {
                return false;
            }
            throw new IOException("database " + wantedDatabase + " cannot be selected");
        }
        database = wantedDatabase;
        return true;
    }

    private boolean negotiate() throws IOException {
        boolean json = options.has(Option.JSON) || options.has(Option.QUOTED_JSON);
        boolean wanted = options.has(Option.RESP3) || (json && !options.has(Option.RESP2));
        return !wanted || prepare("HELLO 3", "HELLO", "3") || !options.has(Option.RESP3);
    }

    private boolean prepare(String step, String... command) throws IOException {
        if (call(command) instanceof RespValue.Failure failure) {
            console.error(step + " failed: " + failure.text());
            return false;
        }
        return true;
    }
}
