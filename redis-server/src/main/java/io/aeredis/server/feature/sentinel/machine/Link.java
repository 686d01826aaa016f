package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.ae.resp.RespValue;
import java.util.List;
import java.util.function.Consumer;

/** The line that carries commands to an address, and what PING has shown of it. Groups share the link to a peer. */
final class Link {
    private static final int MAX_PENDING_COMMANDS = 100;

    final Line line;

    private final Sentinel sentinel;
    private Address address;
    private int users;
    private long pingedAt = Sentinel.NEVER;
    /** When the oldest PING without a good reply was sent. */
    private long waitingSince;

    private long repliedAt;
    private long availableAt;

    Link(Sentinel sentinel, Address address) {
        this.sentinel = sentinel;
        this.address = address;
        line = new Line(sentinel, unasked -> {});
        waitingSince = sentinel.now();
        repliedAt = waitingSince;
        availableAt = waitingSince;
    }

    Address address() {
        return address;
    }

    void moveTo(Address other) {
        address = other;
        line.close();
    }

    /** A name may have another address by now. */
    void resolveAgain() {
        address = sentinel.address(address.host(), address.port())
                .filter(Address::isResolved)
                .orElse(address);
    }

    int users() {
        return users;
    }

    void acquire() {
        users++;
    }

    void release() {
        if (--users == 0) {
            line.close();
        }
    }

    boolean hasRoom() {
        return line.isOpen() && line.pendingCommands() < MAX_PENDING_COMMANDS * users;
    }

    boolean isDueForPing(long periodMillis) {
        return sentinel.isDue(repliedAt, periodMillis) && sentinel.isDue(pingedAt, periodMillis / 2);
    }

    /** Sends a PING by the given name, and passes on the text of the reply. */
    void ping(String command, Consumer<String> onReply) {
        pingedAt = sentinel.now();
        if (waitingSince == Sentinel.NEVER) {
            waitingSince = pingedAt;
        }
        line.send(List.of(command), reply -> {
            String text = reply instanceof RespValue.Status status
                    ? status.text()
                    : reply instanceof RespValue.Failure failure ? failure.text() : "";
            repliedAt = sentinel.now();
            if (text.startsWith("PONG") || text.startsWith("LOADING") || text.startsWith("MASTERDOWN")) {
                availableAt = repliedAt;
                waitingSince = Sentinel.NEVER;
            }
            onReply.accept(text);
        });
    }

    /** Returns for how long the instance has failed to show that it works. */
    long unavailableMillis() {
        return waitingSince != Sentinel.NEVER || line.isOpen() ? waitingMillis() : sinceAvailableMillis();
    }

    /** The fault may be the connection's alone, so another is tried before the instance counts as down. */
    void dropIfStuck(long patienceMillis) {
        if (line.isOld() && waitingMillis() > patienceMillis && sinceReplyMillis() > patienceMillis) {
            line.close();
        }
    }

    long waitingMillis() {
        return waitingSince == Sentinel.NEVER ? 0 : sentinel.since(waitingSince);
    }

    long sinceAvailableMillis() {
        return sentinel.since(availableAt);
    }

    long sinceReplyMillis() {
        return sentinel.since(repliedAt);
    }
}
