package io.aeredis.server.client;

/** States of a client. Those with a letter show in CLIENT LIST, in this order. */
public enum ClientFlag {
    SUBSCRIBED("P"),
    IN_TRANSACTION("x"),
    BLOCKED("b"),
    TRACKING("t"),
    TRACKING_BROKEN_REDIRECT("R"),
    TRACKING_BROADCAST("B"),
    WATCH_BROKEN("d"),
    CLOSE_AFTER_REPLY("c"),
    CLOSED("A"),
    UNIX_SOCKET("U"),
    NO_TOUCH("T"),
    AUTHENTICATED(""),
    /** Its next request has been put off. */
    PARKED(""),
    /** Its open transaction has a command that writes. */
    QUEUED_WRITE(""),
    /** A command of this client is running, so its reply may be half written. */
    EXECUTING(""),
    REPLY_OFF(""),
    REPLY_SKIP_NEXT(""),
    REPLY_SKIP("");

    private final String letter;

    ClientFlag(String letter) {
        this.letter = letter;
    }

    public String letter() {
        return letter;
    }
}
