package io.aeredis.cli.connection;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.format.ReplyFormat;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Pause;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Runs the user's commands and prints what comes back. */
public final class Runner {
    /** Commands whose reply is text for people, and so is never quoted. */
    private static final Set<String> TEXT_REPLIES = Set.of(
            "info",
            "lolwut",
            "client list",
            "client info",
            "cluster nodes",
            "cluster info",
            "memory doctor",
            "memory malloc-stats",
            "latency doctor",
            "latency graph",
            "debug htstats",
            "debug htstats-key",
            "debug client-eviction",
            "proxy info");

    private static final Set<String> SUBSCRIPTIONS =
            Set.of("subscribe", "psubscribe", "ssubscribe", "unsubscribe", "punsubscribe", "sunsubscribe");

    private static final int MAX_REDIRECTIONS = 100;

    private final Session session;
    private final Console console;
    private final Options options;
    private final ReplyFormat format;
    private final boolean prompted;
    private volatile boolean interrupted;
    private boolean hasSubscriptions;

    /** Commands that were read as lines, or prompted for, tell of redirections and never end the program. */
    public Runner(Session session, Console console, boolean prompted) {
        this.session = session;
        this.console = console;
        this.prompted = prompted;
        options = session.options();
        format = ReplyFormat.of(options);
    }

    /** Runs a command, and listens if it subscribed. Returns the exit status. */
    public int runToEnd(List<String> command, long times) throws IOException {
        if (!run(command, times)) {
            return 1;
        }
        listen();
        return 0;
    }

    /** Runs a command so many times, or without end if that is negative. Returns false if the connection failed. */
    public boolean run(List<String> command, long times) {
        String name = command.get(0).toLowerCase(Locale.ROOT);
        interrupted = false;
        try {
            for (long done = 0; done != times; done++) {
                if (!session.connect() || !runFollowing(name, command)) {
                    return false;
                }
                if (options.has(Option.INTERVAL)) {
                    Pause.seconds(options.intervalOr(0));
                }
                if (interrupted) {
                    throw new InterruptedIOException();
                }
            }
            return true;
        } catch (IOException e) {
            session.close();
            if (interrupted) {
                return session.connect();
            } else if (!name.equals("shutdown")) {
                console.error("Error: " + Abort.reason(e));
            }
            return name.equals("shutdown");
        }
    }

    /** Gives up the running command; called from another thread. */
    public void interrupt() {
        interrupted = true;
        session.cut();
    }

    /** Prints messages until the connection fails, if there is a subscription. */
    public void listen() throws IOException {
        while (session.isSubscribed() && hasSubscriptions) {
            printMessage();
        }
    }

    public void printMessage() throws IOException {
        console.show(format.reply(session.read()));
    }

    private boolean runFollowing(String name, List<String> command) throws IOException {
        RespValue reply = exchange(name, command);
        for (int hops = 0; hops < MAX_REDIRECTIONS && isRedirection(reply); hops++) {
            String[] parts = Replies.text(reply).split(" ", -1);
            Address target = session.moveTo(Address.parse(parts[2]).orElseThrow());
            if (prompted) {
                console.show("-> Redirected to slot [" + parts[1] + "] located at " + target + "\n");
            }
            if (!session.connect()) {
                return false;
            }
            if (parts[0].equals("ASK") && session.call("ASKING") instanceof RespValue.Failure failure) {
                console.error("ASKING failed: " + failure.text());
                return false;
            }
            reply = exchange(name, command);
        }
        print(name, command, reply);
        session.follow(name, command, reply);
        while (name.equals("monitor") && !(reply instanceof RespValue.Failure)) {
            reply = session.read();
            print(name, command, reply);
        }
        return true;
    }

    /** Sends a command and returns its last reply, printing the confirmations and messages that come before that. */
    private RespValue exchange(String name, List<String> command) throws IOException {
        session.client().send(command);
        if (name.equals("sync") || name.equals("psync")) {
            console.show("Entering replica output mode...  (press Ctrl-C to quit)\n");
            new Replication(session, console).printStream();
        }
        int confirmations = SUBSCRIPTIONS.contains(name) ? Math.max(command.size() - 1, 1) : 0;
        while (true) {
            RespValue reply = session.read();
            boolean push = Replies.is(RespValue.Kind.PUSH, reply);
            boolean listening = session.isSubscribed() || confirmations > 0;
            String event = listening ? eventOf(reply) : null;
            if (event == null && !push) {
                return reply;
            }
            if (event != null && event.endsWith("subscribe")) {
                hasSubscriptions = Replies.number(Replies.items(reply).get(2)) > 0;
            }
            if (name.equals(event) && --confirmations == 0) {
                return reply;
            } else if (listening) {
                console.show(format.reply(reply));
            } else if (options.has(Option.SHOW_PUSHES)) {
                console.show(format.push(reply));
            }
        }
    }

    /** Returns the kind of a Pub/Sub message or confirmation, or null for another reply. */
    private String eventOf(RespValue reply) {
        List<RespValue> items = Replies.items(reply);
        String kind = items.size() < 3 ? "" : Replies.text(items.get(0));
        return SUBSCRIPTIONS.contains(kind)
                        || kind.equals("message")
                        || kind.equals("pmessage")
                        || kind.equals("smessage")
                ? kind
                : null;
    }

    private boolean isRedirection(RespValue reply) {
        if (!options.has(Option.FOLLOW) || !(reply instanceof RespValue.Failure failure)) {
            return false;
        }
        String[] parts = failure.text().split(" ", -1);
        return parts.length == 3
                && (parts[0].equals("MOVED") || parts[0].equals("ASK"))
                && Address.parse(parts[2]).isPresent();
    }

    private void print(String name, List<String> command, RespValue reply) {
        if (!prompted && options.has(Option.FAIL_ON_ERROR) && reply instanceof RespValue.Failure failure) {
            throw new Abort(failure.text());
        }
        boolean isText = TEXT_REPLIES.contains(name)
                || (command.size() > 1
                        && TEXT_REPLIES.contains(name + " " + command.get(1).toLowerCase(Locale.ROOT)));
        console.show(isText ? format.raw(reply) : format.reply(reply));
    }
}
