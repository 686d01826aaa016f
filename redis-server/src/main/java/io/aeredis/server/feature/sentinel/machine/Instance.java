package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.server.log.LogLevel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A server or another Sentinel, as a member of one group. It is pinged, gets hellos, and may be subjectively down. */
public abstract sealed class Instance permits Server, Peer {
    /** Either part may be empty. */
    record Login(String user, String password) {}

    final Sentinel sentinel;
    final Group group;
    final Link link;

    private boolean down;
    private long downAt = Sentinel.NEVER;
    private long greetedAt = Sentinel.NEVER;
    private boolean scriptKillSent;

    Instance(Group group, Link link) {
        this.sentinel = group.sentinel;
        this.group = group;
        this.link = link;
        link.acquire();
    }

    public final Address address() {
        return link.address();
    }

    public abstract String name();

    /** Returns "master", "slave" or "sentinel". */
    abstract String kind();

    abstract String runId();

    abstract Login login();

    final boolean isDown() {
        return down;
    }

    /** Returns the time since it last went down. */
    final long sinceDownMillis() {
        return sentinel.since(downAt);
    }

    final boolean wasScriptKillSent() {
        return scriptKillSent;
    }

    boolean isConnected() {
        return link.line.isOpen();
    }

    /** Connects, and sends what is due. This goes on in TILT mode too. */
    void poll() {
        if (link.line.isDueForDialing()) {
            link.resolveAgain();
            link.line.dial(address(), () -> {
                introduce(link.line, "cmd");
                connected();
                ping();
            });
        }
        if (link.hasRoom()) {
            if (link.isDueForPing(Math.min(group.downAfterMillis(), sentinel.number(Option.PING_PERIOD)))) {
                ping();
            }
            if (sentinel.isDue(greetedAt, sentinel.number(Option.PUBLISH_PERIOD))) {
                sendHello();
            }
        }
    }

    /** Decides whether it is subjectively down. */
    final void judge() {
        link.dropIfStuck(group.downAfterMillis() / 2);
        if (down != seemsDown()) {
            down = !down;
            downAt = down ? sentinel.now() : downAt;
            scriptKillSent = false;
            event(LogLevel.WARNING, down ? "+sdown" : "-sdown");
        }
    }

    boolean seemsDown() {
        return link.unavailableMillis() > group.downAfterMillis();
    }

    /** Runs when the line for commands has been made. */
    void connected() {}

    /** Runs when a PING has got its PONG. */
    void ponged() {}

    void disconnect() {
        link.line.close();
    }

    void release() {
        link.release();
    }

    final void sendHello() {
        if (link.line.isOpen()) {
            greetedAt = sentinel.now();
            link.line.send(command(
                    "PUBLISH",
                    Hello.CHANNEL,
                    sentinel.helloFor(group, link.line.localIp()).text()));
        }
    }

    final void introduce(Line line, String purpose) {
        Login login = login();
        if (!login.password().isEmpty()) {
            line.send(
                    login.user().isEmpty()
                            ? command("AUTH", login.password())
                            : command("AUTH", login.user(), login.password()));
        }
        line.send(command("CLIENT", "SETNAME", "sentinel-" + sentinel.id().substring(0, 8) + "-" + purpose));
    }

    /** Spells a command by the name that it has in this group. */
    final List<String> command(String name, String... arguments) {
        return Stream.concat(Stream.of(group.nameOfCommand(name)), Arrays.stream(arguments))
                .toList();
    }

    final void event(LogLevel level, String type) {
        group.event(level, type, description());
    }

    final void event(LogLevel level, String type, String detail) {
        group.event(level, type, description() + " " + detail);
    }

    private String description() {
        String own = kind() + " " + name() + " " + sentinel.spell(address());
        return equals(group.master())
                ? own
                : own + " @ " + group.name() + " "
                        + sentinel.spell(group.master().address());
    }

    private void ping() {
        link.ping(group.nameOfCommand("PING"), reply -> {
            if (reply.startsWith("PONG")) {
                ponged();
            } else if (reply.startsWith("BUSY") && down && !scriptKillSent) {
                scriptKillSent = true;
                link.line.send(command("SCRIPT", "KILL"));
            }
        });
    }
}
