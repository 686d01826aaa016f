package io.aeredis.server.client;

/** States of a client. Those with a letter show in CLIENT LIST, in this order. */
public enum ClientFlag {
    MONITOR("O"),
    REPLICA("S"),
    MASTER("M"),
    SUBSCRIBED("P"),
    IN_TRANSACTION("x"),
    BLOCKED("b"),
    /** It is {@link #PARKED} by a pause, which may last long. */
    PAUSED("b"),
    TRACKING("t"),
    TRACKING_BROKEN_REDIRECT("R"),
    TRACKING_BROADCAST("B"),
    WATCH_BROKEN("d"),
    CLOSE_AFTER_REPLY("c"),
    CLOSED("A"),
    UNIX_SOCKET("U"),
    /** It has sent READONLY, in a cluster. */
    READS_FROM_REPLICA("r"),
    NO_EVICT("e"),
    NO_TOUCH("T"),
    AUTHENTICATED(""),
    /** It has sent ASKING, for its next command or transaction. */
    ASKING(""),
    /** Its next request has been put off. */
    PARKED(""),
    /** It runs the commands of a script, for its {@linkplain Client#caller caller}. */
    SCRIPT(""),
    /** It runs a script whose keys must all be in one cluster slot. */
    SINGLE_SLOT(""),
    /** It replays a log or is this replica's master: what it sends was admitted before, and is never refused. */
    OBEYED(""),
    /** A command of this client is running, so its reply may be half written. */
    EXECUTING(""),
    /** An I/O thread is about to read its input, or has, and its requests have yet to run. */
    AWAITS_READ(""),
    REPLY_OFF(""),
    REPLY_SKIP_NEXT(""),
    REPLY_SKIP("");

    private final String letter;

    ClientFlag(String letter) {
        this.letter = letter;
    }

    String letter() {
        return letter;
    }
}
